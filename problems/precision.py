"""How close is close enough, where an author says nothing. Marking and the distinctness of variants share these."""

RELATIVE = 0.01
KELVINS = 1.0
# A right rounding to so many significant digits always passes, and changes a number by at most this share.
SAFE_DIGITS = 3
WORST_ROUNDING = 0.005
