"""LTI 1.3: launches from an LMS, deep links, its roster, and marks sent back."""
