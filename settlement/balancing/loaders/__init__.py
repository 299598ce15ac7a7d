"""The kinds of file that balancing reads."""
