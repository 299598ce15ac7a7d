"""The FORMAT_MODULE_PATH, so that the admin writes a day as our own pages do."""
