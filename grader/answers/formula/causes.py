"""Why a formula cannot be read, and the limits that keep reading and judging quick."""

from problems.text import Text

DEEPEST = 12
MOST_FUNCTIONS = 24
MOST_OPERANDS = 80
# Once functions such as arsinh are written out by their definitions, which repeat the argument.
MOST_NODES = 300

TOO_INVOLVED = Text("This formula is too involved to read. Simplify it.", "Формула слишком сложна. Упростите её.")
UNFINISHED = Text(
    "The formula is unfinished: a sign or a function has nothing to act on.",
    "Формула не закончена: у знака или функции нет аргумента.",
)
NOT_ONE_FORMULA = Text(
    "Give one formula, with nothing but its name before the = sign.",
    "Введите одну формулу; перед знаком = может стоять только её обозначение.",
)
TWO_NUMBERS = Text(
    "Two numbers stand side by side. Put a sign between them.", "Два числа стоят подряд. Поставьте между ними знак."
)
UNKNOWN_SIGN = Text("“{sign}” cannot stand here in a formula.", "Знак «{sign}» не может здесь стоять в формуле.")
UNKNOWN_SYMBOL = Text(
    "“{word}” is not a symbol of this problem. Use {symbols}.",
    "Обозначения «{word}» в этой задаче нет. Используйте {symbols}.",
)
NO_SYMBOLS = Text("“{word}” is not a number or a known function.", "«{word}» — не число и не известная функция.")
SHARED_SPELLING = Text(
    "“{word}” stands for several quantities here. Type one of {symbols}.",
    "Запись «{word}» обозначает здесь несколько величин. Введите одно из обозначений: {symbols}.",
)
ARGUMENTS = Text("{function} has the wrong number of arguments.", "У функции {function} неверное число аргументов.")
