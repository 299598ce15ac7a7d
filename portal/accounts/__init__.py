"""Sign-up, members, sign-in and API tokens."""
