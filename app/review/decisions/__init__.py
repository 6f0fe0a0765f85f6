"""The teacher's word on marks: overrides, written answers, appeals, and the log of every change."""
