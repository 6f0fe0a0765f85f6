"""Assignments on paper: PDFs to hand out, and a grid that takes the answers back in."""
