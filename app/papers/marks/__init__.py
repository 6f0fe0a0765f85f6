"""What follows from a paper's facts: its marks, its standing, and what may be shown."""
