"""The processes behind `stepmark serve`."""
