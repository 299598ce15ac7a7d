"""Construction costs, technical review and endings within a year."""
