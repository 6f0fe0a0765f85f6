"""The reading of a whole paper that has the fewest slips. Start at `search`."""
