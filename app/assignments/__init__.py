"""What a teacher sets for a group: its content and its rules."""
