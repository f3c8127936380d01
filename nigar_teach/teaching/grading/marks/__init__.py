"""Manual marks, and each student's grade from those and the automatic scores."""
