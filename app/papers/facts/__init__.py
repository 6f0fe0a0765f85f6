"""What is stored of a paper: its parts, answers, verdicts, and each decision of a teacher."""
