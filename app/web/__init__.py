"""What every page shares: access rules, language, layout, forms and errors."""
