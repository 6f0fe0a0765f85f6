"""Teachers, students and groups."""
