"""The grading folder, and how its files are written. Every stage builds on this."""

from pathlib import Path

DEFAULT_FOLDER = Path("course")  # instructors' scripts read their results from here
