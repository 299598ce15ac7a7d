"""The applications for special measures."""
