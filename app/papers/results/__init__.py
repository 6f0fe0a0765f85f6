"""The teacher's table of marks, and the pages of a marked paper."""
