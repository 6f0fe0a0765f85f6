"""What every page shares: language, layout, forms and errors."""
