"""Writing a problem or a question in the browser."""
