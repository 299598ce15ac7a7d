"""The register's kinds of file."""
