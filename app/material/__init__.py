"""What teachers set: the shipped courses, their own, and other systems' files."""
