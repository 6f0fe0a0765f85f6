"""A form over a TOML document. What the author does not touch stays exactly as it was."""
