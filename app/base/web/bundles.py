"""A style sheet or a script, with the files that it imports written into it. A page then costs few requests.

The files stay ordinary CSS and modules. Only an import of a file in the same folder, on a line of its own, is joined.
"""

import re
from pathlib import Path

_IMPORT = re.compile(r'^@?import (?:\{[\w, ]+\} from )?"\./([\w-]+\.(?:css|js))";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)


def bundle(path: Path) -> str | None:
    """None for a file that imports nothing."""
    texts = _with_imports(path) if path.suffix in (".css", ".js") else {}
    if len(texts) < 2:
        return None
    return "\n".join(f"/* {file.name} */\n{_scoped(file, text)}" for file, text in texts.items())


def _with_imports(path: Path) -> dict[Path, str]:
    """Each file once, after those that it imports."""
    text = path.read_text(encoding="utf-8")
    texts: dict[Path, str] = {}
    for name in _IMPORT.findall(text):
        texts |= _with_imports(path.with_name(name))
    return texts | {path: _IMPORT.sub("", text)}


def _scoped(path: Path, text: str) -> str:
    """Modules that export something share one scope, so their top names must differ. Any other keeps its own."""
    return text if path.suffix == ".css" or _EXPORT.search(text) else f"{{\n{text}}}\n"
