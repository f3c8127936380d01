"""An assignment as its author wrote it, and the notebooks that students get from it."""
