"""What a class found hard, and which keys look wrong."""
