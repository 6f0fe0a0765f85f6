"""A teacher's own courses, problems and questions, with their published versions."""
