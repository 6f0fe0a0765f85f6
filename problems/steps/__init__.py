"""Kinds of step. Each module reads its keys of a `[[step]]` into one formula tree; `reading.KINDS` lists them."""
