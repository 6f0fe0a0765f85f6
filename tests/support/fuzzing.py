"""Seeded damage to texts and documents. `STEPMARK_FUZZ=SEED:TIMES` gives a longer campaign from another seed."""

import copy
import os
from random import Random

import pytest

from problems.errors import InputError

SEED, _, _TIMES = os.environ.get("STEPMARK_FUZZ", "0").partition(":")
ODD_TEXTS = [
    *"()[]{}<>$\\\"'#=~%&|,.;:*/^-+_ \t\n\x00\u200b\xa0²⁻°πё٣１İß😀",
    *("", "0", "-1", "1e308", "1e-320", "9" * 400, "inf", "nan", "**", "[m]", "[degC]", "if", "{d}", "[[g1]]", "](x)"),
]
ODD_VALUES = [*ODD_TEXTS[-15:], 0, -1, 1, 0.5, 1e308, -1e308, 1e-320, 10**30, float("inf"), True, [], [[]], [0], {}]


def rounds(count):
    for number in range(count * int(_TIMES or 1)):
        yield Random(f"{SEED}/{number}")


def survives(check, case):
    """Whether a case is taken. Anything but a refusal with its cause in both languages fails the test."""
    try:
        check(case)
    except InputError as error:
        assert error.message("en") and error.message("ru")
        return False
    except Exception as error:
        raise pytest.fail.Exception(f"{error!r} on {case!r}") from error
    return True


def damaged_text(random, text):
    for _ in range(random.randint(1, 3)):
        start = random.randint(0, len(text))
        end = start + random.choice((0, 0, 1, 1, 3, 20))
        elsewhere = text[random.randint(0, len(text)) :][: random.choice((1, 5, 40))]
        text = text[:start] + random.choice((random.choice(ODD_TEXTS), elsewhere, "")) + text[end:]
    return text


def damaged_bytes(random, data):
    start = random.randrange(len(data))
    return data[:start] + random.randbytes(random.randint(0, 3)) + data[start + random.choice((0, 1, 2, len(data))) :]


def damaged_document(random, document):
    """A value is dropped, damaged, made odd, or copied from another place along with its key."""
    document = copy.deepcopy(document)
    places = list(_places(document))
    (parent, key), (other, other_key) = random.choice(places), random.choice(places)
    match random.randrange(5):
        case 0:
            del parent[key]
        case 1 if isinstance(parent[key], str):
            parent[key] = damaged_text(random, parent[key])
        case 2:
            is_keyed = isinstance(parent, dict) and isinstance(other, dict)
            parent[other_key if is_keyed else key] = copy.deepcopy(other[other_key])
        case _:
            parent[key] = copy.deepcopy(random.choice(ODD_VALUES))
    return document


def _places(value):
    for key in value if isinstance(value, dict) else range(len(value)):
        if key not in ("en", "ru", "label", "rows"):
            yield value, key
            if isinstance(value[key], dict | list):
                yield from _places(value[key])
