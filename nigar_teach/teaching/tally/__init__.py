"""Where a class is stuck: its lesson notebooks, counted by exercise. No marks are given."""
