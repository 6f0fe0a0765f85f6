"""How large a problem may be. Each limit is well above what the shipped courses need."""

FILE_CHARACTERS = 200_000
GIVENS = 150
STEPS = 300
STAGES = 60
FORMULA_CHARACTERS = 2_000
FORMULA_DEPTH = 80
FORMULA_NODES = 3_000
TABLE_ROWS = 1_000
TABLE_COLUMNS = 30
REPEATS = 50
LOOP_PASSES = 200
UNKNOWNS = 8
PARTS = 12  # of a vector, a matrix's row, a set or a chemical equation
SYMBOLS = 20
EXPRESSION_NODES = 600  # of a formula that is a step's value
ALGEBRA_CALLS = 3_000_000  # that sympy may make for one derivative, integral or equation: a few seconds
# Searches, roots and loops multiply one another's work, so their product is bounded too.
OPERATIONS = 20_000_000
