"""Slow work. What is owed is a row; Huey only carries the word to a worker."""
