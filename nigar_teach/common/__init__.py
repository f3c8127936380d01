"""Rules that several packages share. Nothing here imports another part of the kit."""
