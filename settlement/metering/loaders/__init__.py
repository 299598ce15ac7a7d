"""The kinds of file that meters give."""
