"""HTML, Markdown and MathML to our rich text, and back."""
