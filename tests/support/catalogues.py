"""`python -m tests.support.catalogues FEATURE...` updates each `ru.po`, and lists what is left to translate."""

import io
import sys

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po, write_po

from app.base import features

KEYWORDS = DEFAULT_KEYWORDS | {"_l": None, "lazy_gettext": None, "lazy_ngettext": (1, 2)}
METHODS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
OPTIONS = {"**.html": {"trimmed": "true", "silent": "false"}}
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'


def stored(feature):
    path = features.folder(feature) / "ru.po"
    return read_po(io.BytesIO(path.read_bytes() if path.exists() else b""), locale="ru")


def is_translated(message):
    if message is None or message.fuzzy:
        return False
    return all(message.string) if message.pluralizable else bool(message.string)


def needed(feature):
    """The messages that the feature uses, with the translations that it has. Those of `web` serve every feature."""
    own, shared = stored(feature), stored("web")
    catalogue = Catalog(locale="ru")
    for _file, _line, text, _comments, context in extract_from_dir(
        features.folder(feature), METHODS, OPTIONS, KEYWORDS
    ):
        if is_translated(message := own.get(text, context)):
            catalogue.add(text, message.string, context=context)
        elif not is_translated(shared.get(text, context)):
            catalogue.add(text, ("", "", "") if isinstance(text, tuple) else "", context=context)
    return catalogue


def untranslated(catalogue):
    return [message.id for message in catalogue if message.id and not is_translated(message)]


def save(feature, catalogue):
    for message in catalogue:
        message.flags.clear()
    entries = io.BytesIO()
    write_po(entries, catalogue, width=0, omit_header=True, no_location=True)
    (features.folder(feature) / "ru.po").write_text((HEADER + entries.getvalue().decode()).rstrip() + "\n", "utf-8")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        fresh = needed(name)
        save(name, fresh)
        for text in untranslated(fresh):
            print(f"{name}: {text!r}")
