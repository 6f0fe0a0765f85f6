"""Words that say what a unit is of: `кг сухого воздуха`, `m of oil`. They never change the number.

The list is closed, because an unknown word after a unit may be a direction or a misspelt unit.
"""

from collections.abc import Sequence
from dataclasses import replace

from grader.reading.lexicon import EXACT, Meaning, stem
from problems.spellings import spelling_named
from problems.text import Text

NAMED_COLUMN = "named_column"
UNKNOWN_COLUMN = "unknown_column"  # `m of hexane`, but also `mm of compression`: only a head takes it


def _stems(words: str) -> frozenset[str]:
    return frozenset(map(stem, words.split()))


_WATER = _stems("water H2O Н2О вода водяного водного водн")
_MERCURY = _stems("mercury ртуть ртутного")
_NAMES = _stems(
    """air gas gases steam vapor vapour moisture liquid fluid oil crude petroleum fuel petrol gasoline diesel kerosene
    condensate solution solvent solute solid matter material product feed mixture substance coolant refrigerant brine
    ice coal ash slurry juice syrup sugar salt milk acid alcohol ethanol benzene toluene glycerol ammonia methane oxygen
    nitrogen hydrogen carbon steel metal concrete cement soil sand output
    воздух возд газ пар влага вл жидкость жидк нефть нефтепродукт масло топливо бензин керосин мазут дизтопливо
    конденсат раствор растворитель вещество материал продукт продукция сырьё сырья смесь теплоноситель хладагент рассол
    лёд льда уголь угля зола шлам сок сироп сахар соль молоко кислота спирт этанол бензол толуол глицерин аммиак метан
    кислород азот водород углерод сталь металл бетон цемент грунт песок песка среда"""
)
_ATTRIBUTES = _stems(
    """dry dried wet moist humid free fresh compressed cooling heating hot cold evaporated removed saturated natural
    flue raw pumped working secondary
    сухого сух абсолютно влажного свободного свежего сжатого охлаждающей греющего горячей холодной испарённой испаренной
    исп выпаренной удалённой удаленной удаляемой насыщенного природного дымовых исходного готового высушенного
    испаряемой перекачиваемой рабочей вторичного условного"""
)
_OILY = _stems("нефтяного масляного")
_NOUNS = _WATER | _MERCURY | _NAMES
_SUBSTANCE = _NOUNS | _ATTRIBUTES | _OILY
_DRY_AIR = (("с", "в"), ("c", "в"), ("d", "a"), ("da",), ("св",))
_ANY_LIQUID = _stems("liquid fluid жидкость жидк ж")
_COLUMN = _stems("of column head ст столба")


def is_substance(word: str) -> bool:
    return stem(word) in _SUBSTANCE


def is_column_word(word: str) -> bool:
    return stem(word) in _COLUMN


def substance_length(words: Sequence[str]) -> int:
    """How many of the leading words name a substance."""
    for short in _DRY_AIR:
        if tuple(words) == short:
            return len(short)
    start = count = int(bool(words) and words[0].lower() == "of")
    while count < len(words) and is_substance(words[count]):
        count += 1
    # An attribute alone names nothing: `сжатие` has the stem of `сжатого`, and is a direction.
    return 0 if _NOUNS.isdisjoint(map(stem, words[start:count])) else count


def column_of(words: Sequence[str]) -> Meaning | None:
    """What the words after a length make of it. After `ст.` or `of`, the liquid may have any name."""
    stems = set(map(stem, words))
    if stems.isdisjoint(_COLUMN) and substance_length(words) < max(len(words), 1):
        return None
    if stems & _WATER or stems & _MERCURY:
        return Meaning(EXACT, (spelling_named("water_column" if stems & _WATER else "mercury_column"),))
    column = spelling_named("liquid_column")
    if stems <= _COLUMN or stems & _ANY_LIQUID:
        return Meaning(EXACT, (column,))
    name = " ".join("ст." if word == "ст" else word for word in words)
    key = NAMED_COLUMN if stems & (_NOUNS | _OILY) else UNKNOWN_COLUMN
    return Meaning(EXACT, (replace(column, name=key, label=Text(name, name)),))
