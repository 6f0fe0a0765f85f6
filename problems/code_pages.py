"""Telling a code page by how much its reading of the bytes looks like words."""

import re
from collections.abc import Callable
from functools import partial

# Letters from the commonest to the rarest. A wrong code page turns common letters into rare ones.
_RUSSIAN = "оаеинтрвслкмдпуяыгбьчзйхжшюцщэфёъіїє"
_RUSSIAN_WEIGHTS = {letter: 2.0 - 1.7 * rank / len(_RUSSIAN) for rank, letter in enumerate(_RUSSIAN)}
# KOI8-R and Windows-1251 turn each other's words into letters of the other case, but into pairs that Russian lacks.
_ODD_RUSSIAN = re.compile(
    "[аеёиоуыэюяйьъ][ьъы]|[бвгджзклмнпрстфхцчшщ]й|[жшчщц][яю]|[жшчщгкх]ы|[^аеёиоуыэюяіїєьъ]{5}|^й[^ое]"
)
_WESTERN = "éáíóöüäèñçàãøåëúêâôßïîšžõæìòùûœý"
_WESTERN_WEIGHTS = {letter: 1.5 - 1.2 * rank / len(_WESTERN) for rank, letter in enumerate(_WESTERN)}
# The letters that one word may hold together.
_WESTERN_ALPHABETS = (
    "éèêëàâçîïôùûüœ",
    "áéíóúñü",
    "áéíóúãõâêôàç",
    "äöüßé",
    "åæøäöé",
    "àèéìòùíóç",
    "äöõüšž",
    "áéíóúýðþæö",
)
_CENTRAL_ALPHABETS = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_TURKISH_ALPHABETS = ("çğıİöşüâ",)
# Where a wrong page's letters stand, and a language's own do not.
_ODD_WESTERN = re.compile(r"[ìù]\w|è[aeiouáíýk]|æ[au]|^è[^rv]|iè$|[ie]æ$|ñ(?![aeiouáéíóú])|ã(?![oe]|s?$)|øí|ê[cdk]")
_ODD_CENTRAL = re.compile(r"ń[aeiouáéíóú]|ă[oe]|^[ęąůě]|[ŕĺ]|[^aeiouyáéíóúř]č[^aeiouyáéíóúěk]|ő[e]")
_SIGNS = "\xa0№«»–—‘’“”„…°±·×²³µ§€•"
_WORD = re.compile(r"[^\W\d_²³µ]+|[^\x00-\x7f]")
_MISPLACED_SIGN = re.compile(r"[^\W\d][‘“„«•]|(?<!\S)[‘”][а-я]|[^\W\d]³[^\W\d]|[^\W\d]{3}³")
_GLUED = re.compile(r"[A-Za-z][^\x00-\x7f]|[^\x00-\x7f][A-Za-z]")


def likeliest_first(sample: bytes) -> list[str]:
    return sorted(_PAGES, key=lambda page: -_PAGES[page](sample.decode(page, "replace")) * _RARITY.get(page, 1))


def _alphabetic(weigh: Callable[[str], float], text: str) -> float:
    words = sum(_word(word, weigh) for word in _WORD.findall(text) if not word.isascii())
    return words - 2 * len(_MISPLACED_SIGN.findall(text))


def _word(word: str, weigh: Callable[[str], float]) -> float:
    if not word.isalpha() or word in _SIGNS:
        return 1.0 if word in _SIGNS else -3.0
    foreign = [letter for letter in word if not letter.isascii()]
    if any("\u0400" <= letter <= "\u04ff" for letter in foreign):
        well_spelled = len(foreign) == len(word) and word[0].lower() not in "ьъы"
    else:
        well_spelled = len(foreign) < max(2, len(word) * 0.7)
    if not well_spelled or not (word.islower() or word.istitle() or word.isupper() or word[:2] == "Mc"):
        return -len(foreign)
    return weigh(word.replace("İ", "ı").lower())


def _russian(word: str) -> float:
    return sum(_RUSSIAN_WEIGHTS.get(letter, 0.0) for letter in word) - 2 * len(_ODD_RUSSIAN.findall(word))


def _latin(alphabets: tuple[str, ...], odd: re.Pattern[str] | None, own: float, word: str) -> float:
    """`own` is the least weight of a letter."""
    foreign = [letter for letter in word if not letter.isascii()]
    if not any(set(foreign) <= set(alphabet) for alphabet in alphabets) or (odd and odd.search(word)):
        return 0.0
    return sum(max(_WESTERN_WEIGHTS.get(letter, 0.0), own) for letter in foreign)


def _ideographic(encoding: str, low: int, high: int, weight: float, text: str) -> float:
    """Each of these standards keeps its signs and common characters together, from `low` to `high`."""
    codes = (int.from_bytes(char.encode(encoding, "ignore")) for char in text if not char.isascii())
    return sum(weight if low <= code <= high else -1.0 for code in codes) - weight * len(_GLUED.findall(text))


_russian_text = partial(_alphabetic, _russian)
_western_text = partial(_alphabetic, partial(_latin, _WESTERN_ALPHABETS, _ODD_WESTERN, 0.3))
# Pages that few people still save in need more evidence.
_RARITY = {"koi8-r": 0.97, "mac-cyrillic": 0.97, "mac-roman": 0.9}
# Of pages that read equally well, the first is taken.
_PAGES: dict[str, Callable[[str], float]] = {
    "cp1251": _russian_text,
    "cp1252": _western_text,
    "koi8-r": _russian_text,
    "cp866": _russian_text,
    "mac-cyrillic": _russian_text,
    "mac-roman": _western_text,
    "cp1250": partial(_alphabetic, partial(_latin, _CENTRAL_ALPHABETS, _ODD_CENTRAL, 0.6)),
    "cp1254": partial(_alphabetic, partial(_latin, _TURKISH_ALPHABETS, None, 0.65)),
    "gb18030": partial(_ideographic, "gb2312", 0xA1A1, 0xD7F9, 1.8),
    "cp950": partial(_ideographic, "big5", 0xA140, 0xC67E, 1.85),
    "cp932": partial(_ideographic, "shift_jis", 0x8140, 0x9872, 1.8),
    "cp949": partial(_ideographic, "euc_kr", 0xB0A1, 0xC8FE, 1.9),
}
