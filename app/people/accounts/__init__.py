"""Who is signing in: teachers by password, students by access code."""
