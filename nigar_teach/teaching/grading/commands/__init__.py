"""What `release`, `run` and `mark` do. Only these lead through several stages."""
