import contracts.core.clock
import contracts.core.fields
import django.core.validators
import django.db.models.deletion
import settlement.ratemaking.models.studies
import simple_history.models
from django.conf import settings
from django.db import migrations, models

from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="HistoricalImportPrice",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "month",
                            models.DateField(
                                validators=[settlement.ratemaking.models.studies.validate_month], verbose_name="month"
                            ),
                        ),
                        (
                            "fuel",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.fuels, max_length=10, verbose_name="island fuel"
                            ),
                        ),
                        (
                            "price",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="yen a kilolitre or tonne",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical fuel import price",
                        "verbose_name_plural": "historical fuel import prices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Impact",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("title", contracts.core.fields.MessageField(verbose_name="prices tried")),
                        ("first_month", models.DateField(verbose_name="first month repriced")),
                        ("prices", models.JSONField(editable=False)),
                        ("replaced", models.JSONField(editable=False)),
                        (
                            "started_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="requested at"),
                        ),
                        (
                            "started_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="requested by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "impact of new prices",
                        "verbose_name_plural": "impacts of new prices",
                    },
                ),
                migrations.CreateModel(
                    name="ImpactPart",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("tries", models.SmallIntegerField(default=0, editable=False)),
                        ("tried_at", models.DateTimeField(editable=False, null=True)),
                        ("source", models.CharField(max_length=40)),
                        ("first_id", models.BigIntegerField()),
                        ("last_id", models.BigIntegerField()),
                        ("queued_at", models.DateTimeField(db_index=True, null=True)),
                        ("held", models.IntegerField(default=0)),
                        ("held_example", contracts.core.fields.MessageField(null=True)),
                        (
                            "impact",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="parts",
                                to="ratemaking.impact",
                            ),
                        ),
                    ],
                    options={
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="ImpactRow",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("subject", models.CharField(max_length=40)),
                        ("side", models.CharField(max_length=10)),
                        ("service", models.CharField(max_length=60)),
                        ("before", models.BigIntegerField()),
                        ("after", models.BigIntegerField()),
                        (
                            "impact",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE, related_name="rows", to="ratemaking.impact"
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="register.party"
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ImportPrice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "month",
                            models.DateField(
                                validators=[settlement.ratemaking.models.studies.validate_month], verbose_name="month"
                            ),
                        ),
                        (
                            "fuel",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.fuels, max_length=10, verbose_name="island fuel"
                            ),
                        ),
                        (
                            "price",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="yen a kilolitre or tonne",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "fuel import price",
                        "verbose_name_plural": "fuel import prices",
                        "constraints": [
                            models.UniqueConstraint(fields=("month", "fuel"), name="one_import_price_a_month")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Study",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=100, unique=True, verbose_name="name of the study")),
                        (
                            "purpose",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.purposes,
                                default="initial",
                                max_length=10,
                                verbose_name="purpose of the study",
                            ),
                        ),
                        ("is_made_up", models.BooleanField(default=False, verbose_name="made-up figures")),
                        ("start_date", models.DateField(verbose_name="first day of the regulatory period")),
                        ("last_date", models.DateField(verbose_name="last day of the regulatory period")),
                        ("effective_date", models.DateField(verbose_name="effective date")),
                        (
                            "cap",
                            models.BigIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Revenue cap",
                            ),
                        ),
                        (
                            "generator_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Generators' contract kW-months",
                            ),
                        ),
                        (
                            "supported_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Of which under earlier FIT or FIP support",
                            ),
                        ),
                        (
                            "small_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Of which under 10 kW",
                            ),
                        ),
                        (
                            "transitional_transmission",
                            models.BigIntegerField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Fixed transmission cost in the transitional years",
                            ),
                        ),
                        (
                            "transitional_receiving",
                            models.BigIntegerField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Fixed receiving cost in the transitional years",
                            ),
                        ),
                        (
                            "later_sold_kwh",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Only where the Minister has a change of levy scaled, under article 31-2(4).",
                                max_digits=21,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="energy sold, as forecast at the change",
                            ),
                        ),
                        (
                            "changes",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ratemaking.study",
                                verbose_name="study that it changes",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "rate study",
                        "verbose_name_plural": "rate studies",
                    },
                ),
                migrations.AddField(
                    model_name="impact",
                    name="study",
                    field=models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="impacts",
                        to="ratemaking.study",
                        verbose_name="rate study",
                    ),
                ),
                migrations.CreateModel(
                    name="HistoricalStudy",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("name", models.CharField(db_index=True, max_length=100, verbose_name="name of the study")),
                        (
                            "purpose",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.purposes,
                                default="initial",
                                max_length=10,
                                verbose_name="purpose of the study",
                            ),
                        ),
                        ("is_made_up", models.BooleanField(default=False, verbose_name="made-up figures")),
                        ("start_date", models.DateField(verbose_name="first day of the regulatory period")),
                        ("last_date", models.DateField(verbose_name="last day of the regulatory period")),
                        ("effective_date", models.DateField(verbose_name="effective date")),
                        (
                            "cap",
                            models.BigIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Revenue cap",
                            ),
                        ),
                        (
                            "generator_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Generators' contract kW-months",
                            ),
                        ),
                        (
                            "supported_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Of which under earlier FIT or FIP support",
                            ),
                        ),
                        (
                            "small_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Of which under 10 kW",
                            ),
                        ),
                        (
                            "transitional_transmission",
                            models.BigIntegerField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Fixed transmission cost in the transitional years",
                            ),
                        ),
                        (
                            "transitional_receiving",
                            models.BigIntegerField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Fixed receiving cost in the transitional years",
                            ),
                        ),
                        (
                            "later_sold_kwh",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Only where the Minister has a change of levy scaled, under article 31-2(4).",
                                max_digits=21,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="energy sold, as forecast at the change",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "changes",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ratemaking.study",
                                verbose_name="study that it changes",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical rate study",
                        "verbose_name_plural": "historical rate studies",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalFuel",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "fuel",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.fuels, max_length=10, verbose_name="island fuel"
                            ),
                        ),
                        (
                            "unit_heat",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="MJ a litre or kilogram",
                            ),
                        ),
                        (
                            "total_heat",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="MJ burnt over the period",
                            ),
                        ),
                        (
                            "base_price",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="base import price",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical study's island fuels",
                        "verbose_name_plural": "historical study's island fuels",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalForecast",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("service", models.CharField(max_length=60, verbose_name="service")),
                        ("item", models.CharField(max_length=60, verbose_name="price item")),
                        (
                            "quantity",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                default=0,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Forecast quantity",
                            ),
                        ),
                        (
                            "set_price",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=2,
                                help_text="If blank, the price is proposed.",
                                max_digits=12,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="own price, with tax",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical study's forecasts and prices",
                        "verbose_name_plural": "historical study's forecasts and prices",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalDemand",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "side",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.classes, max_length=10, verbose_name="demand class"
                            ),
                        ),
                        (
                            "peak_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Maximum power",
                            ),
                        ),
                        (
                            "summer_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Demand at the summer peak",
                            ),
                        ),
                        (
                            "winter_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Demand at the winter peak",
                            ),
                        ),
                        (
                            "contract_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Contract kW-months",
                            ),
                        ),
                        (
                            "input_kwh",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Energy input",
                            ),
                        ),
                        (
                            "contracts",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Contract-months",
                            ),
                        ),
                        (
                            "sold_kwh",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Energy sold",
                            ),
                        ),
                        (
                            "basic_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="If blank, basic charges recover the fixed and customer cost.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="per cent recovered by basic charges",
                            ),
                        ),
                        (
                            "fuel_unit_price",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=21,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="island adjustment for each 1,000 yen",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical study's demand",
                        "verbose_name_plural": "historical study's demand",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalCost",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "item",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.items, max_length=30, verbose_name="Cost item"
                            ),
                        ),
                        (
                            "amount",
                            models.BigIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="amount",
                            ),
                        ),
                        (
                            "hydro",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Hydro generation cost",
                            ),
                        ),
                        (
                            "thermal",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Thermal generation cost",
                            ),
                        ),
                        (
                            "new_energy",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="New energy generation cost",
                            ),
                        ),
                        (
                            "transmission",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Transmission cost",
                            ),
                        ),
                        (
                            "substation",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Substation cost",
                            ),
                        ),
                        (
                            "distribution",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Distribution cost",
                            ),
                        ),
                        (
                            "sales",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Sales cost",
                            ),
                        ),
                        (
                            "overhead",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Overhead cost",
                            ),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical study's costs",
                        "verbose_name_plural": "historical study's costs",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalBasis",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "split",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.splits,
                                max_length=30,
                                verbose_name="stage of allocation",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.kinds_of_basis,
                                max_length=10,
                                verbose_name="kind of basis",
                            ),
                        ),
                        (
                            "subject",
                            models.CharField(
                                blank=True,
                                choices=settlement.ratemaking.models.studies.subjects,
                                help_text="Blank stands for every item.",
                                max_length=30,
                                verbose_name="item or driver",
                            ),
                        ),
                        (
                            "target",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.targets, max_length=30, verbose_name="allocated to"
                            ),
                        ),
                        (
                            "value",
                            contracts.core.fields.ExactField(
                                decimal_places=6, max_digits=21, verbose_name="yen or weight"
                            ),
                        ),
                        (
                            "filed_date",
                            models.DateField(blank=True, null=True, verbose_name="filed with the Minister on"),
                        ),
                        ("history_id", models.AutoField(primary_key=True, serialize=False)),
                        ("history_date", models.DateTimeField(db_index=True)),
                        ("history_change_reason", models.CharField(max_length=100, null=True)),
                        (
                            "history_type",
                            models.CharField(
                                choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                            ),
                        ),
                        (
                            "history_user",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical study's allocation bases",
                        "verbose_name_plural": "historical study's allocation bases",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Publication",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "state",
                            models.CharField(
                                choices=[
                                    ("pending", "Awaiting approval"),
                                    ("approved", "Approved"),
                                    ("rejected", "Rejected"),
                                ],
                                default="pending",
                                editable=False,
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        (
                            "requested_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="requested at"
                            ),
                        ),
                        ("decided_at", models.DateTimeField(editable=False, null=True, verbose_name="decided at")),
                        ("effective_date", models.DateField(verbose_name="effective date")),
                        (
                            "is_fuel_adjustment",
                            models.BooleanField(default=False, verbose_name="island fuel adjustment"),
                        ),
                        ("prices", models.JSONField(editable=False)),
                        ("replaced", models.JSONField(editable=False)),
                        (
                            "decided_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="decided by",
                            ),
                        ),
                        (
                            "requested_by",
                            models.ForeignKey(
                                editable=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="requested by",
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="publications",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "publication of prices",
                        "verbose_name_plural": "publications of prices",
                        "abstract": False,
                        "constraints": [
                            models.CheckConstraint(
                                condition=models.Q(
                                    models.Q(("state", "approved"), _negated=True),
                                    models.Q(
                                        ("decided_by__isnull", False),
                                        models.Q(("decided_by", models.F("requested_by")), _negated=True),
                                    ),
                                    _connector="OR",
                                ),
                                name="ratemaking_publication_second_person",
                            )
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Fuel",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "fuel",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.fuels, max_length=10, verbose_name="island fuel"
                            ),
                        ),
                        (
                            "unit_heat",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="MJ a litre or kilogram",
                            ),
                        ),
                        (
                            "total_heat",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="MJ burnt over the period",
                            ),
                        ),
                        (
                            "base_price",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="base import price",
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="%(class)s_rows",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "study's island fuels",
                        "verbose_name_plural": "study's island fuels",
                        "constraints": [models.UniqueConstraint(fields=("study", "fuel"), name="one_row_a_fuel")],
                    },
                ),
                migrations.CreateModel(
                    name="Forecast",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("service", models.CharField(max_length=60, verbose_name="service")),
                        ("item", models.CharField(max_length=60, verbose_name="price item")),
                        (
                            "quantity",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                default=0,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Forecast quantity",
                            ),
                        ),
                        (
                            "set_price",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=2,
                                help_text="If blank, the price is proposed.",
                                max_digits=12,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="own price, with tax",
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="%(class)s_rows",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "study's forecasts and prices",
                        "verbose_name_plural": "study's forecasts and prices",
                        "constraints": [
                            models.UniqueConstraint(fields=("study", "service", "item"), name="one_forecast_a_price")
                        ],
                    },
                ),
                migrations.CreateModel(
                    name="Demand",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "side",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.classes, max_length=10, verbose_name="demand class"
                            ),
                        ),
                        (
                            "peak_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Maximum power",
                            ),
                        ),
                        (
                            "summer_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Demand at the summer peak",
                            ),
                        ),
                        (
                            "winter_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Demand at the winter peak",
                            ),
                        ),
                        (
                            "contract_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Contract kW-months",
                            ),
                        ),
                        (
                            "input_kwh",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Energy input",
                            ),
                        ),
                        (
                            "contracts",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Contract-months",
                            ),
                        ),
                        (
                            "sold_kwh",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=21,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="Energy sold",
                            ),
                        ),
                        (
                            "basic_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="If blank, basic charges recover the fixed and customer cost.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="per cent recovered by basic charges",
                            ),
                        ),
                        (
                            "fuel_unit_price",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=21,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="island adjustment for each 1,000 yen",
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="%(class)s_rows",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "study's demand",
                        "verbose_name_plural": "study's demand",
                        "constraints": [models.UniqueConstraint(fields=("study", "side"), name="one_demand_a_class")],
                    },
                ),
                migrations.CreateModel(
                    name="Cost",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "item",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.items, max_length=30, verbose_name="Cost item"
                            ),
                        ),
                        (
                            "amount",
                            models.BigIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="amount",
                            ),
                        ),
                        (
                            "hydro",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Hydro generation cost",
                            ),
                        ),
                        (
                            "thermal",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Thermal generation cost",
                            ),
                        ),
                        (
                            "new_energy",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="New energy generation cost",
                            ),
                        ),
                        (
                            "transmission",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Transmission cost",
                            ),
                        ),
                        (
                            "substation",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Substation cost",
                            ),
                        ),
                        (
                            "distribution",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Distribution cost",
                            ),
                        ),
                        (
                            "sales",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Sales cost",
                            ),
                        ),
                        (
                            "overhead",
                            models.BigIntegerField(
                                default=0,
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999999),
                                    django.core.validators.MaxValueValidator(999999999999999),
                                ],
                                verbose_name="Overhead cost",
                            ),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="%(class)s_rows",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "study's costs",
                        "verbose_name_plural": "study's costs",
                        "constraints": [models.UniqueConstraint(fields=("study", "item"), name="one_cost_an_item")],
                    },
                ),
                migrations.CreateModel(
                    name="Basis",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "split",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.splits,
                                max_length=30,
                                verbose_name="stage of allocation",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.kinds_of_basis,
                                max_length=10,
                                verbose_name="kind of basis",
                            ),
                        ),
                        (
                            "subject",
                            models.CharField(
                                blank=True,
                                choices=settlement.ratemaking.models.studies.subjects,
                                help_text="Blank stands for every item.",
                                max_length=30,
                                verbose_name="item or driver",
                            ),
                        ),
                        (
                            "target",
                            models.CharField(
                                choices=settlement.ratemaking.models.studies.targets, max_length=30, verbose_name="allocated to"
                            ),
                        ),
                        (
                            "value",
                            contracts.core.fields.ExactField(
                                decimal_places=6, max_digits=21, verbose_name="yen or weight"
                            ),
                        ),
                        (
                            "filed_date",
                            models.DateField(blank=True, null=True, verbose_name="filed with the Minister on"),
                        ),
                        (
                            "study",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="%(class)s_rows",
                                to="ratemaking.study",
                                verbose_name="rate study",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "study's allocation bases",
                        "verbose_name_plural": "study's allocation bases",
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("study", "split", "kind", "subject", "target"), name="one_weight_a_target"
                            )
                        ],
                    },
                ),
            ]
        )
    ]
