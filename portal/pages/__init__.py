"""Pages for applicants. Each module's `urlpatterns` and `MENU` are picked up."""
