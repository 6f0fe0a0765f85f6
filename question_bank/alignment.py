"""Carrying a variant over to another version of its question, so that what a student picked still means the same."""

from collections.abc import Sequence

from problems.errors import InputError
from problems.text import LANGUAGES, Text
from question_bank.kinds.base import Body, Variant
from question_bank.kinds.choice import Pool
from question_bank.kinds.computed import Computed
from question_bank.kinds.gaps import Gaps
from question_bank.kinds.matching import Matching
from question_bank.kinds.numeric import Numeric

_QUOTED = 60


def realigned(shown: Body, key: Body, variant: Variant) -> Variant:
    """A variant of `shown` as a variant of `key`. Raises `InputError` if the two do not line up."""
    match shown, key:
        case _ if shown is key:
            return variant
        case _ if type(shown) is not type(key):
            raise InputError("the question is now of another kind", "у вопроса теперь другой тип")
        case Gaps(), Gaps():
            if [gap.name for gap in shown.gaps] != [gap.name for gap in key.gaps]:
                raise InputError("the question now has other gaps", "в вопросе теперь другие пропуски")
            drawn = zip(shown.drawn(variant), key.gaps, strict=True)
            return {"gaps": [realigned(gap.body, newer.body, own) for (gap, own), newer in drawn]}
        case Numeric(), Numeric() if shown.unit != key.unit or key.ask_unit > shown.ask_unit:
            raise InputError("the unit is now asked for differently", "единица измерения теперь задана иначе")
        case Computed(), Computed() if shown != key:
            raise InputError("its options now come from another step", "ответы теперь вычисляются по другому шагу")
    moved = {name: _places(variant[name], deck.texts, key.decks[name].texts) for name, deck in shown.decks.items()}
    if isinstance(key, Matching):
        _check_matches_offered(key, moved)
    return {**variant, **moved}


def has_right_answer(body: Body, variant: Variant) -> bool:
    """False if a variant was drawn with none of the options that are now right."""
    if isinstance(body, Gaps):
        return all(has_right_answer(gap.body, own) for gap, own in body.drawn(variant))
    return not isinstance(body, Pool) or any(map(body.is_right, body.shown(variant)))


def _check_matches_offered(key: Matching, variant: Variant) -> None:
    if any(key.targets.index(key.pairs[place].right) not in variant["targets"] for place in variant["pairs"]):
        raise InputError("a right match was not offered", "верного соответствия не было среди предложенных")


def _places(places: Sequence[int], old: Sequence[Text], new: Sequence[Text]) -> list[int]:
    found = [_place(place, old, new) for place in places]
    if len(set(found)) < len(found):
        raise InputError("two of its options have become one", "два варианта ответа слились в один")
    return found


def _place(place: int, old: Sequence[Text], new: Sequence[Text]) -> int:
    """Found by its words. They may have changed in one language; in both, it may be another answer altogether."""
    wanted = old[place]
    if wanted in new[place : place + 1]:
        return place
    same = [n for n, text in enumerate(new) if text == wanted]
    same = same or [n for n, text in enumerate(new) if any(text[lang] == wanted[lang] for lang in LANGUAGES)]
    if len(same) != 1:
        raise InputError(
            f"students were offered “{wanted['en'][:_QUOTED]}”, which is no longer there",
            f"студентам предлагался ответ «{wanted['ru'][:_QUOTED]}», которого больше нет",
        )
    return same[0]
