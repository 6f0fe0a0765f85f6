"""What a problem is: its file format, units, formulas, tables and reference solver."""
