"""What was handed in: whose each file is, which one counts, and which cells are their work."""
