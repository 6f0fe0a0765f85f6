"""Why a text cannot be read, in words for the person who typed it."""

from collections.abc import Iterable

from problems.text import Text

MAX_LENGTH = 200


def too_long(longest: int) -> Text:
    return Text(f"The answer is over {longest} characters.", f"Ответ длиннее {longest} знаков.")


TOO_LONG = too_long(MAX_LENGTH)
TOO_INVOLVED = Text(
    "This is too involved to read. Give one number and its unit.",
    "Запись слишком сложна. Введите одно число и единицу измерения.",
)
TOO_LARGE = Text("The number is too large.", "Число слишком велико.")
NO_NUMBER = Text("Start with a number, then give its unit.", "Введите сначала число, затем единицу измерения.")
BROKEN_NUMBER = Text(
    "The number cannot be read. Check its spaces, commas and points.",
    "Не удалось прочитать число. Проверьте пробелы, запятые и точки.",
)
NO_VALUE = Text(
    "This has no value: it divides by zero or takes a root of a negative number.",
    "У выражения нет значения: в нём деление на ноль или корень из отрицательного числа.",
)
BRACKETS = Text("The brackets do not match.", "Скобки расставлены неверно.")
NOT_ONE_VALUE = Text(
    "Give one value, not a range, a limit or a list.",
    "Введите одно значение, а не диапазон, неравенство или список.",
)
SEVERAL_SIZES = Text(
    "These are several sizes, such as a diameter and a wall. Give only the one that is asked for.",
    "Здесь несколько размеров, например диаметр и толщина стенки. Введите только тот, который требуется.",
)
COMPLEX = Text(
    "This is a complex number, and a real one is asked for.", "Это комплексное число, а требуется действительное."
)
ANGLE_WITHOUT_UNIT = Text(
    "Say whether the angle is in degrees or radians: sin(30°) or sin(0.5 rad).",
    "Укажите, в градусах угол или в радианах: sin(30°) или sin(0,5 рад).",
)
STRAY_WORD = Text(
    "“{word}” is not understood here. Give only the number and its unit.",
    "Непонятно, что здесь означает «{word}». Введите только число и единицу измерения.",
)
UNKNOWN_UNIT = Text("“{word}” is not a known unit.", "Неизвестная единица измерения «{word}».")
BROKEN_UNIT = Text("“{text}” cannot be read as a unit.", "Не удалось прочитать «{text}» как единицу измерения.")
_AMBIGUOUS = Text(
    "This may mean {readings}. Type it so that it can be read only one way.",
    "Это можно понять как {readings}. Запишите значение однозначно.",
)


class UnreadableError(Exception):
    """`read_answer` turns it into a reading, and `read_plain_number` into an `InputError`."""

    def __init__(self, cause: Text) -> None:
        self.cause = cause


def ambiguous(readings: Iterable[Text]) -> UnreadableError:
    en, ru = zip(*((f"“{reading['en']}”", f"«{reading['ru']}»") for reading in readings), strict=True)
    return UnreadableError(_AMBIGUOUS.format(readings=Text(" or ".join(en), " или ".join(ru))))
