"""From a variant and typed text to verdicts, credit and feedback. Pure functions."""
