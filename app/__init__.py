"""People, groups, assignments, attempts, pages, jobs and the command line."""
