"""A problem as people read it: the statement, the method, the worked solution and their pictures."""
