from django.contrib import admin
from django.contrib.auth.models import Group
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp import admin as otp_admin

from portal.accounts.admin import applicants, users

__all__ = ["applicants", "users"]

# Roles are set on a user's own page, and a device's page would show its key.
admin.site.unregister([Group, otp_admin.TOTPDevice])
admin.site.index_template = "home/staff.html"
admin.site.index_title = _("Today's work")
