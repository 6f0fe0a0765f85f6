"""A group's weighted totals and grades for the term."""
