"""The shipped courses, for teachers to browse, search and try."""
