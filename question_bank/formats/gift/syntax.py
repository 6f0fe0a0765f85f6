"""GIFT's signs: escapes, the borders between questions, and the braces that hold answers."""

import re
from collections.abc import Iterator

_SPECIAL = "\\:#={}~"
# An escaped sign is held as a private-use character until the text has been cut up.
_HELD = {sign: chr(0xE020 + place) for place, sign in enumerate(_SPECIAL + "n")}
_RELEASED = {ord(held): "\n" if sign == "n" else sign for sign, held in _HELD.items()}
# Authors seldom double the backslash of TeX's \nu or \neq.
_ESCAPE = re.compile(r"\\([\\:#={}~]|n(?!(?:u|eq?|abla|otin)(?![a-z])))")
_ANSWERS = re.compile(r"\s*(?:[=~#]|(?:T|Т|F|(?i:true|false|(?:не)?верно))\s*(?:#|$))")
_TITLE = re.compile(r"::(.*?)::", re.S)


def escape(text: str) -> str:
    return re.sub(f"[{re.escape(_SPECIAL)}]", r"\\\g<0>", text).replace("\n", r"\n")


def hold_escapes(text: str) -> str:
    return _ESCAPE.sub(lambda match: _HELD[match[1]], text)


def release(text: str) -> str:
    return text.translate(_RELEASED).strip()


def split_title(text: str) -> tuple[str, str]:
    return (release(title[1]), text[title.end() :].strip()) if (title := _TITLE.match(text)) else ("", text)


def blocks(text: str) -> Iterator[list[str]]:
    """The lines of each question with its comments, or a `$CATEGORY:` line.

    A blank line ends a question, as does the next title. It does not where the braces close after it.
    """
    lines = [line.strip() for line in text.split("\n")]
    block: list[str] = []
    depth, has_text = 0, False
    for place, line in enumerate(lines):
        is_category = line.startswith("$CATEGORY:")
        ends = is_category or (has_text and (not line or line.startswith("::")))
        if ends and (depth <= 0 or not _closes_next(lines, place)):
            if has_text:
                yield block
            block, depth, has_text = [], 0, False
        if is_category:
            yield [line]
        elif line:
            block.append(line)
            if not line.startswith("//"):
                depth += line.count("{") - line.count("}")
                has_text = has_text or bool(split_title(line)[1])
    if has_text:
        yield block


def answer_spans(text: str) -> list[tuple[int, int]]:
    """Where the answers stand, braces included. Braces that an author left bare in TeX or code are passed over."""
    spans, depth, start = [], 0, 0
    for brace in re.finditer("[{}]", text):
        if brace[0] == "{":
            start, depth = (start if depth else brace.start()), depth + 1
        elif depth and not (depth := depth - 1):
            spans.append((start, brace.end()))
    marked = [(start, end) for start, end in spans if _ANSWERS.match(text[start + 1 : end - 1])]
    return marked or spans[-1:]


def has_answers(text: str) -> bool:
    return any(
        not (held := text[start + 1 : end - 1]).strip() or _ANSWERS.match(held) for start, end in answer_spans(text)
    )


def split_answers(text: str) -> list[str]:
    """Each answer with its leading sign. Where they stand one to a line, an `=` within a line is the author's."""
    one_a_line = len(re.findall(r"(?m)^[ \t]*[=~]", text)) > 1
    border = r"(?m)(?=~)|^[ \t]*(?==)|(?<=\s)(?==\S)" if one_a_line else r"(?=~)|(?<!~)(?==)"
    return [part.strip() for part in re.split(border, text) if part.strip()]


def hold_stray_equals(text: str) -> str:
    """In `=U = IR ~U = I/R` only the first `=` marks an answer. A choice has one such, unless it gives weights."""
    if "=%" in text or sum(part.startswith(("=", "~=")) for part in split_answers(text)) < 2:
        return text
    for marker in (r"(?m)^[ \t]*=", r"(?<!\S)=(?=\S)"):
        marks = [found.end() - 1 for found in re.finditer(marker, text)]
        if len(marks) != 1:
            continue
        # Where answers share a line, a sign that stands as the first one does is a marker too.
        is_spaced = text[1:2].isspace()
        is_doubtful = any(
            found.end() - 2 not in marks for found in re.finditer(r"\s=\s" if is_spaced else r"\s=\S", text)
        )
        if not is_doubtful or (marker.startswith("(?m)") and "\n" in text):
            return "".join(_HELD["="] if sign == "=" and at != marks[0] else sign for at, sign in enumerate(text))
    return text


def _closes_next(lines: list[str], place: int) -> bool:
    ahead = (line for line in lines[place : place + 200] if not line.startswith("//"))
    return next((brace[0] for line in ahead if (brace := re.search("[{}]", line))), "") == "}"
