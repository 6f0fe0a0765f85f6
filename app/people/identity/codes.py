"""Students' access codes: 60 bits, derived from the installation's secret and the student's counter."""

import secrets
import unicodedata
from typing import Protocol

from app.base.settings import current_settings

# Crockford's base 32, which leaves out I, L, O and U.
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
LENGTH = 12
BLOCK = 4

_LOOK_ALIKES = str.maketrans("АВСЕНКМОРТХУЗІ", "ABCEHKM0PTXY31")
_RUSSIAN_KEYS = str.maketrans("ЙЦУКЕНГШЩЗФЫВАПРОЛДЯЧСМИТЬ", "QWERTYUIOPASDFGHJKLZXCVBNM")
_LEFT_OUT = str.maketrans("OILU", "011V")


class CodeHolder(Protocol):
    @property
    def code_counter(self) -> int: ...


def access_code(student: CodeHolder) -> str:
    code = _derive(student.code_counter)
    return "-".join(code[start : start + BLOCK] for start in range(0, LENGTH, BLOCK))


def first_counter() -> int:
    """A random start keeps students' counters apart, even after a restore from backup."""
    return secrets.randbits(62)


def digest_for(counter: int) -> str:
    return digest(_derive(counter))


def digest(code: str) -> str:
    return current_settings().keyed_hash("code look-up", code).hex()


def readings(typed: str) -> list[str]:
    """The codes that the text may mean: as it looks, and as the same keys give it in the Latin layout."""
    signs = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", typed).upper()))
    codes = dict.fromkeys(signs.translate(table).translate(_LEFT_OUT) for table in (_LOOK_ALIKES, _RUSSIAN_KEYS))
    return [code for code in codes if len(code) == LENGTH and set(code) <= set(ALPHABET)]


def _derive(counter: int) -> str:
    noise = current_settings().keyed_hash("access code", str(counter))
    return "".join(ALPHABET[byte % len(ALPHABET)] for byte in noise[:LENGTH])
