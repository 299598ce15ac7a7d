"""The grid operator's own details, its calendar and its prices."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from contracts.core import clock
from contracts.core.admin import StaffAdmin
from contracts.core.roles import Role, has_role
from contracts.register import queries
from contracts.register.admin.files import LoadableAdmin
from contracts.register.models import BusinessDay, District, Operator, PriceRevision, ReadingDay
from contracts.terms.tariff import SHIPPED, Tariff, read_tariff


@admin.register(Operator)
class OperatorAdmin(StaffAdmin):
    edit_roles = (Role.CLERK, Role.APPROVER)
    list_display = ["__str__", "registration_number", "area"]
    fieldsets = [
        (_("Printed on documents"), {"fields": ["name", "address", "registration_number", "area"]}),
        (
            _("Account for payments"),
            {
                "fields": [
                    ("bank_code", "bank_name"),
                    ("branch_code", "branch_name"),
                    ("account_type", "account_number"),
                    "account_holder",
                    "bank_client_code",
                ]
            },
        ),
        (_("Monthly settlement"), {"fields": ["settle_from_date", "issues_automatically", "prices_confirmed_date"]}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        # Issuing automatically does away with the second person, so a clerk alone cannot turn it on.
        return [] if has_role(request.user, Role.APPROVER) else ["issues_automatically"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """There is one row at most, so its form stands in for the list."""
        if self.has_view_permission(request) and Operator.objects.exists():
            return redirect("admin:register_operator_change", 1)
        if self.has_add_permission(request):
            return redirect("admin:register_operator_add")
        return super().changelist_view(request, extra_context)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not Operator.objects.exists()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Operator, form: Any, change: bool) -> None:
        obj.pk = 1
        super().save_model(request, obj, form, change)


@admin.register(BusinessDay)
class BusinessDayAdmin(StaffAdmin):
    list_display = ["date", "is_open"]
    list_filter = ["is_open"]
    ordering = ["-date"]


@admin.register(District)
class DistrictAdmin(StaffAdmin):
    list_display = ["code", "name"]
    search_fields = ["code", "name"]


@admin.register(ReadingDay)
class ReadingDayAdmin(LoadableAdmin):
    import_kind = "reading_days"
    list_display = ["district", "base_date", "metering_date", "reading_date"]
    list_filter = ["district"]
    list_select_related = ["district"]
    search_fields = ["district__code"]
    date_hierarchy = "base_date"
    ordering = ["-base_date", "district"]


def _name(tariff: Tariff, key: str) -> str:
    return tariff.names.get(key, key)


class PriceRevisionForm(forms.ModelForm[PriceRevision]):
    price = forms.ChoiceField(label=_("price item"), widget=UnfoldAdminSelectWidget)

    class Meta:
        model = PriceRevision
        fields = ["effective_date", "price", "unit_price"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.tariff = tariff = queries.tariff()
        field: Any = self.fields["price"]
        field.choices = [
            (
                _name(tariff, service),
                [(f"{service}/{i}", f"{_name(tariff, service)} {_name(tariff, i)}") for i in items],
            )
            for service, items in tariff.editions[-1].prices.items()
        ]
        self.initial.setdefault("price", f"{self.instance.service}/{self.instance.item}")

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        day, (service, item) = self.cleaned_data["effective_date"], self.cleaned_data["price"].split("/")
        self.instance.service, self.instance.item = service, item
        others = PriceRevision.objects.exclude(pk=self.instance.pk)
        if not self.tariff.on(day):
            self.add_error("effective_date", _("No edition of the tariff covers this day."))
        elif others.filter(effective_date=day, service=service, item=item).exists():
            self.add_error("price", _("This price already has a revision on this day."))


@admin.register(PriceRevision)
class PriceRevisionAdmin(LoadableAdmin):
    import_kind = "price_revision"
    edit_roles = (Role.CLERK, Role.ANALYST)
    form = PriceRevisionForm
    list_display = ["effective_date", "service_name", "item_name", "unit_price"]
    list_before_template = "register/prices_link.html"
    date_hierarchy = "effective_date"
    ordering = ["-effective_date", "service", "item"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return PriceRevisionForm.Meta.fields if self.has_change_permission(request) else self.list_display

    @admin.display(description=_("service"), ordering="service")
    def service_name(self, revision: PriceRevision) -> str:
        return _name(read_tariff(SHIPPED), revision.service)

    @admin.display(description=_("price item"), ordering="item")
    def item_name(self, revision: PriceRevision) -> str:
        return _name(read_tariff(SHIPPED), revision.item)

    def export_value(self, row: PriceRevision, name: str) -> Any:
        value = super().export_value(row, name)
        return _name(read_tariff(SHIPPED), value) if name in ("service", "item") else value

    def get_urls(self) -> list[URLPattern]:
        return [self.page_url("prices/", self.prices_view, "prices"), *super().get_urls()]

    def prices_view(self, request: HttpRequest) -> HttpResponse:
        """Every price, with a column for each edition."""
        tariff = queries.tariff()
        rows = []
        for service, items in tariff.editions[-1].prices.items():
            for item in items:
                prices = [edition.prices.get(service, {}).get(item) for edition in tariff.editions]
                cells = [(price, price != before) for before, price in zip([prices[0], *prices], prices, strict=False)]
                rows.append((f"{service}/{item}", _name(tariff, service), _name(tariff, item), cells))
        return self.render_page(
            request,
            "register/prices.html",
            title=_("Prices of each edition"),
            editions=tariff.editions,
            current=tariff.on(clock.today()),
            rows=rows,
            warning=queries.price_warning(clock.today()),
            can_revise=self.has_add_permission(request),
        )
