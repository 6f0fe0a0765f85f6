"""What other features may react to. Receivers run in the transaction of the change, as `f(group, students=[...])`."""

from blinker import Signal

students_joined = Signal("Students were added to the group, moved into it or brought back from the archive.")
students_erasing = Signal("Students are about to be erased; rows that refer to them go by ON DELETE CASCADE.")
