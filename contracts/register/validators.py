"""The forms of the industry's identifiers."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _

validate_point_number = RegexValidator(r"\A[0-9]{22}\Z", _("A point number has 22 digits."))
validate_code = RegexValidator(r"\A[0-9A-Za-z][0-9A-Za-z_-]*\Z", _("Use letters, digits, hyphens and underscores."))


def validate_registration_number(value: str) -> None:
    """登録番号: T and a corporate number, whose first digit checks the other twelve."""
    from stdnum.jp import cn

    if not (len(value) == 14 and value.startswith("T") and cn.is_valid(value[1:])):
        raise ValidationError(_("A registration number is T and 13 digits, and its check digit must agree."))
