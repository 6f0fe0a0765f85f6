"""One student's paper: its time, its answers, its marks, and what may be shown."""
