"""What a question is, the shipped questions, and other systems' file formats."""
