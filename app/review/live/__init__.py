"""Who has started, saved and handed in, as it happens."""
