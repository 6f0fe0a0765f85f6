"""What a teacher sets for a group: its content, its rules, and the papers made from it."""
