"""Groups, their students and their teachers."""
