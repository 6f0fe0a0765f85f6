"""What other features may react to. Receivers run in the transaction of the change, as `f(group, students=[...])`."""

from blinker import Signal

students_joined = Signal("Students were added to the group, moved into it or brought back from the archive.")
students_erasing = Signal("Students are about to be erased; rows that refer to them go by ON DELETE CASCADE.")

# Sent as `f(student)`, before and after the change.
time_factor_changing = Signal("A student's share of extra time is about to change.")
time_factor_changed = Signal("A student's share of extra time has changed.")
