"""Marks: computing and storing them, and showing them to those who may see them."""
