"""Each module turns one file format into sheets of text."""
