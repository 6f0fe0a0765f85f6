"""Questions from other systems, and to them."""
