"""How a document is shown: its title, its page, its PDF and its detail."""
