"""The teacher's pages for running an assignment: publishing, rules, papers and more time."""
