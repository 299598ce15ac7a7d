"""Lists that take a kind of file, and export in its layout so that an edited export loads again."""

from typing import Any

from django.db.models import Model
from django.utils import translation

from contracts.core.admin import StaffAdmin
from contracts.files.writers import Rows
from contracts.imports.loaders import loaders
from contracts.imports.mixins import ImportMixin
from contracts.register.models import Party


class LoadableAdmin(ImportMixin, StaffAdmin):
    def export_table(self, queryset: Any) -> tuple[list[str], Rows]:
        layout = loaders()[self.import_kind].layout
        assert layout
        names = [column.name for column in layout.columns]
        related = [field.name for field in self.opts.fields if field.is_relation and field.name in names]
        with translation.override("ja"):
            labels = {
                f.name: {code: str(label) for code, label in f.flatchoices} for f in self.opts.fields if f.choices
            }

        def cell(row: Any, name: str) -> object:
            value = self.export_value(row, name)
            if isinstance(value, Model):
                return value.code if isinstance(value, Party) else str(value)
            return labels[name].get(value, value) if name in labels else value

        rows = queryset.select_related(*related).iterator(2000)
        return layout.headers, ([cell(row, name) for name in names] for row in rows)

    def export_value(self, row: Any, name: str) -> Any:
        return getattr(row, name)
