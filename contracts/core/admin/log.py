from typing import Any

from django.apps import apps
from django.contrib import admin
from django.urls import NoReverseMatch, reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from contracts.core.admin.base import ReadOnlyAdmin
from contracts.core.models import AuditEntry


@admin.register(AuditEntry)
class AuditEntryAdmin(ReadOnlyAdmin):
    list_display = fields = ["recorded_at", "actor", "message", "kind", "target"]
    list_filter = ["recorded_at", ("user", admin.RelatedFieldListFilter)]
    list_select_related = ["user"]
    search_fields = ["object_name", "action"]
    ordering = ["-pk"]
    sortable_by = ()

    @admin.display(description=_("Done by"))
    def actor(self, entry: AuditEntry) -> Any:
        return entry.user or _("The system")

    @admin.display(description=_("type of object"))
    def kind(self, entry: AuditEntry) -> Any:
        try:
            return capfirst(apps.get_model(entry.object_type)._meta.verbose_name)
        except LookupError:
            return None

    @admin.display(description=_("object"))
    def target(self, entry: AuditEntry) -> str:
        try:
            url = reverse(f"admin:{entry.object_type.replace('.', '_')}_change", args=[entry.object_id])
        except NoReverseMatch:
            return entry.object_name
        return format_html('<a class="text-primary-600" href="{}">{}</a>', url, entry.object_name)
