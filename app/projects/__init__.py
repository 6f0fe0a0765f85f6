"""Course projects: a chain of assignments on one variant, handed in stage by stage."""
