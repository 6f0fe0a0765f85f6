"""What a teacher does with papers under way or handed in."""
