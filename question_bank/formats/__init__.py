"""Question files of other systems. `reading.read_file` imports them; `writing` exports to them."""
