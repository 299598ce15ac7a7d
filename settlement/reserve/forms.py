"""The forms of the three kinds of application."""

from typing import Any

from django import forms
from django.core.validators import MaxValueValidator
from django.utils.functional import lazystr
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import (
    CodeField,
    ConsentField,
    ContractField,
    DayField,
    NumberField,
    OptionField,
    RowField,
    TextField,
    WholeField,
    YesField,
)
from contracts.applications.forms import TICKED, ApplicationForm
from contracts.core.fields import choices_of
from contracts.register.models import Contract
from settlement.reserve import fields
from settlement.reserve.models import Resource
from settlement.reserve.models.contract import MOST_TAX_PERCENT
from settlement.rules.reserve.resources import (
    FUNCTION_LABELS,
    KIND_LABELS,
    LINK_LABELS,
    PRODUCT_LABELS,
    Function,
    Kind,
    Product,
)

MOST_KW = 10_000_000


def _function(function: Function) -> YesField:
    return YesField(label=lazystr(FUNCTION_LABELS[function]), required=False)


def _product(product: Product) -> YesField:
    return YesField(label=lazystr(PRODUCT_LABELS[product]), required=False)


class ResourceForm(ApplicationForm):
    start_date = DayField(label=_("start date"))
    code = CodeField(label=_("resource code"))
    grid_code = CodeField(label=_("grid code"))
    name = forms.CharField(label=_("resource name"), max_length=200)
    resource_kind = OptionField(label=_("kind of resource"), choices=choices_of(KIND_LABELS))
    capacity_kw = WholeField(label=_("most that it can provide (kW)"), max_value=MOST_KW)
    minimum_kw = WholeField(label=_("minimum output (kW)"), max_value=MOST_KW)
    sites = fields.sites_field()
    link = OptionField(label=_("link for instructions"), choices=choices_of(LINK_LABELS))

    offers_up = YesField(label=_("provides up reserve"), required=False)
    offers_down = YesField(label=_("provides down reserve"), required=False)
    balancing = _function(Function.BALANCING)
    tertiary_2 = _product(Product.TERTIARY_2)
    tertiary_1 = _product(Product.TERTIARY_1)
    secondary_2 = _product(Product.SECONDARY_2)
    secondary_1 = _product(Product.SECONDARY_1)
    primary = _product(Product.PRIMARY)
    voltage = _function(Function.VOLTAGE)
    flow = _function(Function.FLOW)
    pump = _function(Function.PUMP)
    overpower = _function(Function.OVERPOWER)
    declared_kw = WholeField(label=_("declared output limit (kW)"), max_value=MOST_KW)
    black_start = _function(Function.BLACK_START)
    redispatch = _function(Function.REDISPATCH)

    bands = fields.bands_field(required=False)
    stop_cases = fields.stop_cases_field()
    v4 = fields.v4_field()
    revenue_tax_percent = NumberField(
        label=_("revenue levy rate in percent"),
        required=False,
        decimal_places=4,
        validators=[MaxValueValidator(MOST_TAX_PERCENT)],
        help_text=_(
            "Only if your business tax includes the levy on revenue. Leave it out of your prices (運用規程14(2))."
        ),
    )
    accepts_rules = ConsentField(
        label=_("We will keep the reserve rules, and have no ties to antisocial forces (運用規程3, 52).")
    )

    asked_when = {
        "minimum_kw": {"resource_kind": [Kind.GENERATOR]},
        "stop_cases": {"resource_kind": [Kind.GENERATOR]},
        "declared_kw": {"overpower": [TICKED]},
        "v4": {"overpower": [TICKED]},
        **{product.value: {"balancing": [TICKED]} for product in Product},
    }
    sections = {
        "start_date": _("The resource"),
        "offers_up": _("Every function that it can provide (運用規程4)"),
        "bands": _("Default prices (運用規程14(5))"),
    }


class OwnResourceForm(ApplicationForm):
    contract = ContractField(Contract.Kind.RESERVE)
    resource = RowField(Resource.objects.all(), to_field_name="code", label=_("reserve resource"))

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field: Any = self.fields["resource"]
        field.queryset = field.queryset.filter(contract__party=self.party)


class PatternsForm(OwnResourceForm):
    start_date = DayField(label=_("applies from"))
    cause = OptionField(
        label=_("why the patterns change"),
        choices=[
            ("regular", _("A regular change (運用規程13(4))")),
            ("switching", _("A site has switched retailer (運用規程13(5))")),
            ("trouble", _("Trouble at a site (運用規程13(5))")),
        ],
    )
    sites = fields.sites_field()


class EndingForm(OwnResourceForm):
    resource = RowField(
        Resource.objects.all(),
        to_field_name="code",
        label=_("reserve resource"),
        required=False,
        help_text=_("Leave blank to end the whole contract."),
    )
    start_date = DayField(label=_("first day out of the contract"))
    ground = OptionField(
        label=_("ground for termination"),
        choices=[
            ("agreement", _("By agreement with the operator")),
            ("breach", _("A breach that was not cured after a written demand (運用規程16(2))")),
            ("impossible", _("Performance has become impossible (運用規程16(3))")),
        ],
    )
    demanded_date = DayField(label=_("written demand made on"))
    reason = TextField(label=_("reason"))

    asked_when = {"demanded_date": {"ground": ["breach"]}}
