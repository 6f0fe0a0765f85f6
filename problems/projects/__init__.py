"""Projects: chains of problems on one variant, handed in stage by stage."""
