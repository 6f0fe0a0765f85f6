"""Stepmark's public Python interface."""
