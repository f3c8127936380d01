"""Running each submission in a kernel of its own, which gives the automatic scores."""
