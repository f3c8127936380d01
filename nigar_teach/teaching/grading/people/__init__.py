"""Who is in the class, and the ids and names by which they are known."""
