from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Several files at once, as a list."""

    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or [None]]


class UploadForm(forms.Form):
    import_file = FilesField(
        label=_("Files to load"), help_text=_("CSV, XLSX, XML or ZIP, up to 100 MB in all. You can choose several.")
    )
    again = forms.BooleanField(label=_("Load a file even if the same one was loaded before"), required=False)
