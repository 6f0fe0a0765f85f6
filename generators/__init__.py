"""From problems, questions and a seed to distinct variants and whole papers."""
