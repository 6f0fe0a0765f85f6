"""Who people are, who is signed in, and what each may open."""
