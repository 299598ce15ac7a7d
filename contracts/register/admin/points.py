"""The dated terms of points. A point's own page, which shows its usage too, is in metering's admin."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextInputWidget

from contracts.core import clock
from contracts.register import services
from contracts.register.admin.files import LoadableAdmin
from contracts.register.models import Point, ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from contracts.register.search import digits_of, search_terms
from contracts.register.validators import validate_point_number


class PointField(forms.CharField):
    """A point by its number: there are too many for a list."""

    widget = UnfoldAdminTextInputWidget

    def __init__(self, *, kind: str = "", may_be_new: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.kind, self.may_be_new = kind, may_be_new

    def prepare_value(self, value: Any) -> Any:
        return Point.objects.filter(pk=value).first() if isinstance(value, int) else value

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)

    def clean(self, value: Any) -> Point | None:
        if not (text := super().clean(value)):
            return None
        validate_point_number(number := digits_of(text) or text)
        if not (point := Point.objects.filter(number=number).first()):
            if self.may_be_new:
                return Point(number=number, kind=self.kind)
            raise forms.ValidationError(_("No point has this number."))
        if self.kind and point.kind != self.kind:
            raise forms.ValidationError(_("A number cannot be both a supply point and a receiving point."))
        return point


class TermsForm(forms.ModelForm[Any]):
    """`number` stands in for the point, which does not exist until its first terms are saved."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["number"] = self.instance.point.number
            self.fields["number"].disabled = True

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if self.errors:
            return
        for field, problem in services.problems_with(self.instance).items():
            self.add_error(field, str(problem))
        others = type(self.instance).objects.exclude(pk=self.instance.pk)
        if others.filter(point__number=self.cleaned_data["number"].number, start_date=self.instance.start_date):
            self.add_error("start_date", _("The point already has terms that start on this day."))


class SupplyTermsForm(TermsForm):
    number = PointField(label=_("supply point number"), kind=Point.Kind.SUPPLY, may_be_new=True)


class ReceivingTermsForm(TermsForm):
    number = PointField(label=_("receiving point number"), kind=Point.Kind.RECEIVING, may_be_new=True)
    supply_point = PointField(label=_("the site's supply point"), kind=Point.Kind.SUPPLY, required=False)


class InForceFilter(admin.SimpleListFilter):
    title = _("When the terms hold")
    parameter_name = "when"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("now", _("In force")), ("later", _("Not yet started")), ("ended", _("No longer in force"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        match self.value():
            case "now":
                return queryset.filter(in_force(clock.today()))
            case "later":
                return queryset.filter(start_date__gt=clock.today())
            case "ended":
                return queryset.filter(until_date__lte=clock.today())
        return queryset


class TermsAdmin(LoadableAdmin):
    own_fields: list[str]
    list_select_related = ["point", "contract", "district"]
    search_fields = ["point__number"]
    search_help_text = _("Point number, contract number or name")
    autocomplete_fields = ["contract", "group"]
    readonly_fields = ["point_page"]
    ordering = ["-pk"]
    sortable_by = ["point", "contract", "start_date"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        number = ["number"] if self.has_change_permission(request) else []
        shared = ["contract", "start_date", "end_date", "district", "address", "group"]
        return [*(["point_page"] if obj else []), *number, *shared, *self.own_fields]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """`?after=ID` starts from a point's present terms, for a change from a later day."""
        if before := self.get_object(request, request.GET.get("after", "")):
            return {**forms.model_to_dict(before, exclude=["id", "start_date"]), "number": before.point.number}
        return super().get_changeform_initial_data(request)

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        return search_terms(queryset, search_term), False

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        named = form.cleaned_data["number"]
        obj.point = Point.objects.get_or_create(number=named.number, defaults={"kind": named.kind})[0]
        services.save_terms(obj)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        services.delete_terms(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        for terms in queryset:
            services.delete_terms(terms)

    @admin.display(description=_("Terms over time and usage"))
    def point_page(self, terms: Any) -> str:
        url = reverse("admin:register_point_change", args=[terms.point_id])
        return format_html('<a class="text-primary-600" href="{}">{}</a>', url, terms.point)

    @admin.display(description=_("last day"))
    def last_day(self, terms: Any) -> Any:
        return terms.last_date


@admin.register(SupplyTerms)
class SupplyTermsAdmin(TermsAdmin):
    import_kind = "supply_points"
    form = SupplyTermsForm
    own_fields = [
        "customer_name",
        "service",
        "method",
        "contract_value",
        "standby_a_kw",
        "standby_b_kw",
        "peak_shift_kw",
        "equipment",
        "holder",
    ]
    list_display = [
        "point",
        "customer_name",
        "contract",
        "service",
        "method",
        "contract_value",
        "start_date",
        "last_day",
    ]
    list_filter = [InForceFilter, "service", "method", "district", "contract"]
    autocomplete_fields = [*TermsAdmin.autocomplete_fields, "holder"]


@admin.register(ReceivingTerms)
class ReceivingTermsAdmin(TermsAdmin):
    import_kind = "receiving_points"
    form = ReceivingTermsForm
    own_fields = [
        "generator_name",
        "volts",
        "maximum_kw",
        "rated_kw",
        "supply_point",
        "discount_a",
        "discount_b",
        "plant",
    ]
    list_display = ["point", "generator_name", "contract", "volts", "maximum_kw", "plant", "start_date", "last_day"]
    list_filter = [InForceFilter, "plant", "district", "contract"]
