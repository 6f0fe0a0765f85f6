"""Making papers from an assignment."""
