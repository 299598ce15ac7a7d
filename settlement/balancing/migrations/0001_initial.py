from decimal import Decimal

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.core.fields
import settlement.balancing.models.dispatch
import settlement.balancing.models.plans
from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("imports", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="Baseline",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "code",
                            models.CharField(
                                max_length=22,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="baseline code",
                            ),
                        ),
                        (
                            "method",
                            models.CharField(
                                choices=[
                                    ("capped", "Capped at the plan (約款31(14)イ)"),
                                    ("uncapped", "Not capped (約款31(14)ロ)"),
                                ],
                                max_length=10,
                                verbose_name="how the reduction is measured",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                limit_choices_to={"contract__kind__in": ["demand_response"]},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="baselines",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                        (
                            "points",
                            models.ManyToManyField(
                                limit_choices_to={"kind": "supply"},
                                related_name="baselines",
                                to="register.point",
                                verbose_name="sites of the baseline",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "demand response baseline",
                        "verbose_name_plural": "demand response baselines",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="GroupTerms",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "scheme",
                            models.CharField(
                                choices=[
                                    ("ordinary", "Published imbalance price"),
                                    ("island", "Remote island prices (附則6)"),
                                    ("fit_own", "FIT, own contracts, planned by the operator (附則5(5))"),
                                    (
                                        "fit_wholesale",
                                        "FIT, wholesale from the operator, planned by the operator (附則5(5))",
                                    ),
                                    (
                                        "fit_network",
                                        "FIT, wholesale from a private network, planned by the operator (附則5(5))",
                                    ),
                                    (
                                        "fit_self_planned",
                                        "FIT, wholesale from the operator, planned by the group (附則5(6))",
                                    ),
                                ],
                                default="ordinary",
                                max_length=20,
                                verbose_name="how imbalance is priced",
                            ),
                        ),
                        (
                            "distributor",
                            models.CharField(
                                blank=True,
                                help_text="附則17: the distributor in whose area the group also has sites. Its energy is then needed each day.",
                                max_length=20,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="distributor's code",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="terms",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "special terms of a group",
                        "verbose_name_plural": "special terms of a group",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalBaseline",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "code",
                            models.CharField(
                                max_length=22,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="baseline code",
                            ),
                        ),
                        (
                            "method",
                            models.CharField(
                                choices=[
                                    ("capped", "Capped at the plan (約款31(14)イ)"),
                                    ("uncapped", "Not capped (約款31(14)ロ)"),
                                ],
                                max_length=10,
                                verbose_name="how the reduction is measured",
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
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"contract__kind__in": ["demand_response"]},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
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
                        "verbose_name": "historical demand response baseline",
                        "verbose_name_plural": "historical demand response baselines",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalBaseline_points",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                        (
                            "baseline",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_tablespace="",
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="balancing.baseline",
                            ),
                        ),
                        (
                            "history",
                            models.ForeignKey(
                                db_constraint=False,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                to="balancing.historicalbaseline",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                db_tablespace="",
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "HistoricalBaseline_points",
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalGroupTerms",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "scheme",
                            models.CharField(
                                choices=[
                                    ("ordinary", "Published imbalance price"),
                                    ("island", "Remote island prices (附則6)"),
                                    ("fit_own", "FIT, own contracts, planned by the operator (附則5(5))"),
                                    (
                                        "fit_wholesale",
                                        "FIT, wholesale from the operator, planned by the operator (附則5(5))",
                                    ),
                                    (
                                        "fit_network",
                                        "FIT, wholesale from a private network, planned by the operator (附則5(5))",
                                    ),
                                    (
                                        "fit_self_planned",
                                        "FIT, wholesale from the operator, planned by the group (附則5(6))",
                                    ),
                                ],
                                default="ordinary",
                                max_length=20,
                                verbose_name="how imbalance is priced",
                            ),
                        ),
                        (
                            "distributor",
                            models.CharField(
                                blank=True,
                                help_text="附則17: the distributor in whose area the group also has sites. Its energy is then needed each day.",
                                max_length=20,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="distributor's code",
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
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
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
                        "verbose_name": "historical special terms of a group",
                        "verbose_name_plural": "historical special terms of a group",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalInstruction",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "cause",
                            models.CharField(
                                choices=settlement.balancing.models.dispatch.cause_choices,
                                max_length=15,
                                verbose_name="ground of the instruction",
                            ),
                        ),
                        (
                            "issued_at",
                            models.DateTimeField(
                                help_text="Lost energy is made up only if this is an hour or less before the first half-hour (約款39(4)-(6)).",
                                verbose_name="instructed at",
                            ),
                        ),
                        ("start_at", models.DateTimeField(verbose_name="limited from")),
                        ("end_at", models.DateTimeField(verbose_name="lifted at")),
                        (
                            "curtailed_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=14,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="power curtailed (kW)",
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=300, verbose_name="note on the instruction")),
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
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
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
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical dispatch instruction",
                        "verbose_name_plural": "historical dispatch instructions",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPlantDetail",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "access",
                            models.CharField(
                                choices=[
                                    ("firm", "Firm"),
                                    ("non_firm", "Non-firm"),
                                    ("deemed_firm", "Non-firm, but firm in local congestion (附則16)"),
                                ],
                                default="firm",
                                max_length=15,
                                verbose_name="access to the network",
                            ),
                        ),
                        (
                            "dispatch_price",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="約款26(2)ニ: with tax, where a separate contract sets it.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="contract price of make-up supply (yen/kWh)",
                            ),
                        ),
                        (
                            "is_balancing_unit",
                            models.BooleanField(
                                default=False,
                                help_text="約款31(20)イ: its plan counts as its output, except while it has failed.",
                                verbose_name="balancing unit above low voltage",
                            ),
                        ),
                        (
                            "has_minimum_discount",
                            models.BooleanField(
                                default=False,
                                help_text="附則19(7): it ran by 2024/03/31 in one of the listed municipalities.",
                                verbose_name="minimum discount",
                            ),
                        ),
                        (
                            "power_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則19(1), (4) and (5): for a mixed site, by output, contracted power or certified biomass ratio.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="chargeable share of power (%)",
                            ),
                        ),
                        (
                            "energy_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則19(4)ロ(ロ) and (5): the agreed or non-biomass share.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="chargeable share of energy (%)",
                            ),
                        ),
                        (
                            "site_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則19(6): where the site takes last-resort or island supply, and has no supply point here.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="site's power under another contract (kW)",
                            ),
                        ),
                        (
                            "is_excess_excused",
                            models.BooleanField(
                                default=False,
                                help_text="約款41(2): no excess charge on these days.",
                                verbose_name="excess is the operator's fault",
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
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "receiving"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical special terms of a plant",
                        "verbose_name_plural": "historical special terms of a plant",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPlantRelief",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("disaster_date", models.DateField(verbose_name="day of the disaster")),
                        ("designated_date", models.DateField(verbose_name="day the disaster was designated")),
                        ("requested_date", models.DateField(verbose_name="day relief was requested")),
                        (
                            "idle_until_date",
                            models.DateField(
                                blank=True,
                                help_text="As agreed. Leave it blank while the plant is idle; if it never stopped, give the disaster's day.",
                                null=True,
                                verbose_name="day generation resumed",
                            ),
                        ),
                        (
                            "unusable_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則20(15): the part of the plant that cannot run.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="power out of service (kW)",
                            ),
                        ),
                        ("repaired_date", models.DateField(blank=True, null=True, verbose_name="day it was repaired")),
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
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "receiving"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical disaster relief for a plant",
                        "verbose_name_plural": "historical disaster relief for a plant",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPlantShare",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "contracted_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[django.core.validators.MinValueValidator(Decimal("0.1"))],
                                verbose_name="contracted receiving power (kW)",
                            ),
                        ),
                        (
                            "rank",
                            models.PositiveSmallIntegerField(
                                help_text="Each group in turn takes up to its plan. The last takes the rest.",
                                verbose_name="rank in dividing the energy",
                            ),
                        ),
                        (
                            "biomass_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則5(8): the group takes this share of the meter, whatever its plan.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="biomass ratio (%)",
                            ),
                        ),
                        (
                            "is_separately_metered",
                            models.BooleanField(
                                default=False,
                                help_text="附則5(7) and 9(2): load the group's share as reported energy each day.",
                                verbose_name="divided by a second meter or by agreement",
                            ),
                        ),
                        (
                            "is_exempt",
                            models.BooleanField(
                                default=False,
                                help_text="附則19(1) and (4): the share is FIT or FIP energy.",
                                verbose_name="pays no generation charge",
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
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"contract__kind__in": ["generation"]},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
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
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                limit_choices_to={"kind": "receiving"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical share of a plant",
                        "verbose_name_plural": "historical shares of plants",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Instruction",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "cause",
                            models.CharField(
                                choices=settlement.balancing.models.dispatch.cause_choices,
                                max_length=15,
                                verbose_name="ground of the instruction",
                            ),
                        ),
                        (
                            "issued_at",
                            models.DateTimeField(
                                help_text="Lost energy is made up only if this is an hour or less before the first half-hour (約款39(4)-(6)).",
                                verbose_name="instructed at",
                            ),
                        ),
                        ("start_at", models.DateTimeField(verbose_name="limited from")),
                        ("end_at", models.DateTimeField(verbose_name="lifted at")),
                        (
                            "curtailed_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=14,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="power curtailed (kW)",
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=300, verbose_name="note on the instruction")),
                        (
                            "group",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="instructions",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "dispatch instruction",
                        "verbose_name_plural": "dispatch instructions",
                    },
                ),
                migrations.CreateModel(
                    name="Outlook",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "stage",
                            models.CharField(
                                choices=settlement.balancing.models.plans.stage_choices,
                                max_length=10,
                                verbose_name="kind of plan",
                            ),
                        ),
                        (
                            "channel",
                            models.CharField(
                                choices=[
                                    ("page", "Entered on the page"),
                                    ("file", "Uploaded as a file"),
                                    ("api", "Sent through the API"),
                                    ("operator", "Loaded by the operator"),
                                ],
                                max_length=10,
                                verbose_name="how it was submitted",
                            ),
                        ),
                        (
                            "submitted_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="plan received at"),
                        ),
                        ("is_late", models.BooleanField(default=False, verbose_name="first sent after the deadline")),
                        ("first_date", models.DateField(verbose_name="period opening on")),
                        ("rows", models.JSONField(editable=False)),
                        (
                            "group",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="outlooks",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                        (
                            "submitted_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="plan sent by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "yearly, monthly or weekly plan",
                        "verbose_name_plural": "yearly, monthly and weekly plans",
                    },
                ),
                migrations.CreateModel(
                    name="Plan",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "stage",
                            models.CharField(
                                choices=settlement.balancing.models.plans.stage_choices,
                                max_length=10,
                                verbose_name="kind of plan",
                            ),
                        ),
                        (
                            "channel",
                            models.CharField(
                                choices=[
                                    ("page", "Entered on the page"),
                                    ("file", "Uploaded as a file"),
                                    ("api", "Sent through the API"),
                                    ("operator", "Loaded by the operator"),
                                ],
                                max_length=10,
                                verbose_name="how it was submitted",
                            ),
                        ),
                        (
                            "submitted_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="plan received at"),
                        ),
                        ("is_late", models.BooleanField(default=False, verbose_name="first sent after the deadline")),
                        ("date", models.DateField(verbose_name="day of supply")),
                        ("values", models.JSONField(editable=False)),
                        (
                            "group",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="plans",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                        (
                            "submitted_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="plan sent by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "half-hourly plan",
                        "verbose_name_plural": "half-hourly plans",
                    },
                ),
                migrations.CreateModel(
                    name="PlantDetail",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "access",
                            models.CharField(
                                choices=[
                                    ("firm", "Firm"),
                                    ("non_firm", "Non-firm"),
                                    ("deemed_firm", "Non-firm, but firm in local congestion (附則16)"),
                                ],
                                default="firm",
                                max_length=15,
                                verbose_name="access to the network",
                            ),
                        ),
                        (
                            "dispatch_price",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="約款26(2)ニ: with tax, where a separate contract sets it.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="contract price of make-up supply (yen/kWh)",
                            ),
                        ),
                        (
                            "is_balancing_unit",
                            models.BooleanField(
                                default=False,
                                help_text="約款31(20)イ: its plan counts as its output, except while it has failed.",
                                verbose_name="balancing unit above low voltage",
                            ),
                        ),
                        (
                            "has_minimum_discount",
                            models.BooleanField(
                                default=False,
                                help_text="附則19(7): it ran by 2024/03/31 in one of the listed municipalities.",
                                verbose_name="minimum discount",
                            ),
                        ),
                        (
                            "power_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則19(1), (4) and (5): for a mixed site, by output, contracted power or certified biomass ratio.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="chargeable share of power (%)",
                            ),
                        ),
                        (
                            "energy_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則19(4)ロ(ロ) and (5): the agreed or non-biomass share.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="chargeable share of energy (%)",
                            ),
                        ),
                        (
                            "site_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則19(6): where the site takes last-resort or island supply, and has no supply point here.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="site's power under another contract (kW)",
                            ),
                        ),
                        (
                            "is_excess_excused",
                            models.BooleanField(
                                default=False,
                                help_text="約款41(2): no excess charge on these days.",
                                verbose_name="excess is the operator's fault",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "receiving"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "special terms of a plant",
                        "verbose_name_plural": "special terms of a plant",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="PlantRelief",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("disaster_date", models.DateField(verbose_name="day of the disaster")),
                        ("designated_date", models.DateField(verbose_name="day the disaster was designated")),
                        ("requested_date", models.DateField(verbose_name="day relief was requested")),
                        (
                            "idle_until_date",
                            models.DateField(
                                blank=True,
                                help_text="As agreed. Leave it blank while the plant is idle; if it never stopped, give the disaster's day.",
                                null=True,
                                verbose_name="day generation resumed",
                            ),
                        ),
                        (
                            "unusable_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則20(15): the part of the plant that cannot run.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="power out of service (kW)",
                            ),
                        ),
                        ("repaired_date", models.DateField(blank=True, null=True, verbose_name="day it was repaired")),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "receiving"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "disaster relief for a plant",
                        "verbose_name_plural": "disaster relief for a plant",
                    },
                ),
                migrations.CreateModel(
                    name="PlantShare",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="no longer applies from")),
                        (
                            "contracted_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[django.core.validators.MinValueValidator(Decimal("0.1"))],
                                verbose_name="contracted receiving power (kW)",
                            ),
                        ),
                        (
                            "rank",
                            models.PositiveSmallIntegerField(
                                help_text="Each group in turn takes up to its plan. The last takes the rest.",
                                verbose_name="rank in dividing the energy",
                            ),
                        ),
                        (
                            "biomass_percent",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="附則5(8): the group takes this share of the meter, whatever its plan.",
                                max_digits=20,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(100),
                                ],
                                verbose_name="biomass ratio (%)",
                            ),
                        ),
                        (
                            "is_separately_metered",
                            models.BooleanField(
                                default=False,
                                help_text="附則5(7) and 9(2): load the group's share as reported energy each day.",
                                verbose_name="divided by a second meter or by agreement",
                            ),
                        ),
                        (
                            "is_exempt",
                            models.BooleanField(
                                default=False,
                                help_text="附則19(1) and (4): the share is FIT or FIP energy.",
                                verbose_name="pays no generation charge",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                limit_choices_to={"contract__kind__in": ["generation"]},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="plant_shares",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "receiving"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "share of a plant",
                        "verbose_name_plural": "shares of plants",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="PriceDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("shortage", "Imbalance price for shortage"),
                                    ("surplus", "Imbalance price for surplus"),
                                    ("spot", "Day-ahead area price"),
                                    ("avoided", "Avoided cost"),
                                    ("avoided_own", "Avoided cost for a retailer's own FIT contracts"),
                                    ("risk", "Imbalance risk unit price"),
                                    ("forecast", "Forecast error unit price"),
                                ],
                                max_length=15,
                                verbose_name="kind of price",
                            ),
                        ),
                        (
                            "area",
                            models.CharField(
                                choices=[
                                    ("hokkaido", "Hokkaido"),
                                    ("tohoku", "Tohoku"),
                                    ("tokyo", "Tokyo"),
                                    ("chubu", "Chubu"),
                                    ("hokuriku", "Hokuriku"),
                                    ("kansai", "Kansai"),
                                    ("chugoku", "Chugoku"),
                                    ("shikoku", "Shikoku"),
                                    ("kyushu", "Kyushu"),
                                    ("okinawa", "Okinawa"),
                                ],
                                max_length=10,
                                verbose_name="area",
                            ),
                        ),
                        ("date", models.DateField(verbose_name="day of supply")),
                        ("published_at", models.DateTimeField(verbose_name="published at")),
                        ("values", models.JSONField(editable=False)),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "day of market prices",
                        "verbose_name_plural": "market prices",
                    },
                ),
                migrations.CreateModel(
                    name="PriceInputs",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField(unique=True, verbose_name="day of supply")),
                        ("rows", models.JSONField(editable=False)),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "check of imbalance prices",
                        "verbose_name_plural": "check of imbalance prices",
                    },
                ),
                migrations.CreateModel(
                    name="Reminder",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField()),
                        ("stage", models.CharField(max_length=10)),
                        (
                            "group",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="ReportedEnergy",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField(verbose_name="day of supply")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("purchase", "Cleared or confirmed purchase"),
                                    ("sale", "Cleared or confirmed sale"),
                                    ("distributor", "Energy in a distributor's area"),
                                    ("share", "The group's share of a plant"),
                                    ("agreed", "Agreed output of a failed balancing unit"),
                                ],
                                max_length=15,
                                verbose_name="kind of energy",
                            ),
                        ),
                        ("code", models.CharField(max_length=22, verbose_name="counterparty or point")),
                        ("values", models.JSONField(editable=False)),
                        (
                            "group",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reported",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                        (
                            "loaded_file",
                            models.ForeignKey(
                                db_constraint=False,
                                db_index=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "reported energy",
                        "verbose_name_plural": "reported energy",
                    },
                ),
                migrations.CreateModel(
                    name="Statement",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("month", models.DateField(verbose_name="month")),
                        ("first_date", models.DateField(verbose_name="first day")),
                        ("revision", models.BigIntegerField(editable=False)),
                        ("members", models.CharField(editable=False, max_length=60)),
                        ("settled_members", models.CharField(editable=False, max_length=60)),
                        (
                            "worked_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="worked out at"),
                        ),
                        ("actual_kwh", models.BigIntegerField(verbose_name="actual (kWh)")),
                        ("shortage_kwh", models.BigIntegerField(verbose_name="shortage (kWh)")),
                        ("surplus_kwh", models.BigIntegerField(verbose_name="surplus (kWh)")),
                        ("amounts", models.JSONField(editable=False)),
                        ("missing", contracts.core.fields.MessageField(null=True, verbose_name="what is missing")),
                        ("half_hours", models.TextField(editable=False)),
                        (
                            "group",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="statements",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "group's month",
                        "verbose_name_plural": "imbalance by group",
                    },
                ),
                migrations.CreateModel(
                    name="TripCost",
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
                        (
                            "support",
                            models.CharField(
                                choices=settlement.balancing.models.dispatch.support_choices,
                                max_length=15,
                                verbose_name="how the energy is sold",
                            ),
                        ),
                        (
                            "replacement_yen",
                            models.PositiveBigIntegerField(
                                validators=[django.core.validators.MaxValueValidator(10000000000000)],
                                verbose_name="cost of replacement, with tax (yen)",
                            ),
                        ),
                        (
                            "restart_yen",
                            models.PositiveBigIntegerField(
                                default=0,
                                validators=[django.core.validators.MaxValueValidator(10000000000000)],
                                verbose_name="cost of restarting, with tax (yen)",
                            ),
                        ),
                        (
                            "saved_yen",
                            models.PositiveBigIntegerField(
                                default=0,
                                validators=[django.core.validators.MaxValueValidator(10000000000000)],
                                verbose_name="generating cost saved, with tax (yen)",
                            ),
                        ),
                        (
                            "unit_price",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                default=0,
                                max_digits=10,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="FIT price or premium, with tax (yen/kWh)",
                            ),
                        ),
                        (
                            "limit_yen",
                            models.PositiveBigIntegerField(
                                blank=True,
                                null=True,
                                validators=[django.core.validators.MaxValueValidator(10000000000000)],
                                verbose_name="most that OCCTO accepts (yen)",
                            ),
                        ),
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
                            "instruction",
                            models.ForeignKey(
                                limit_choices_to={"cause": "trip"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="balancing.instruction",
                                verbose_name="N-1 trip",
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
                    ],
                    options={
                        "verbose_name": "payment for an N-1 trip",
                        "verbose_name_plural": "payments for N-1 trips",
                        "abstract": False,
                    },
                ),
                migrations.AddConstraint(
                    model_name="baseline",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="baseline_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="groupterms",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="groupterms_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="instruction",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_at__gt", models.F("start_at"))),
                        name="instruction_lifted_after_start",
                        violation_error_message="It must be lifted after it starts.",
                    ),
                ),
                migrations.AddIndex(
                    model_name="plan",
                    index=models.Index(fields=["group", "date"], name="balancing_p_group_i_e0e7c3_idx"),
                ),
                migrations.AddConstraint(
                    model_name="plantdetail",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="plantdetail_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="plantrelief",
                    constraint=models.UniqueConstraint(
                        fields=("point", "disaster_date"), name="one_plant_relief_a_disaster"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="plantshare",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="plantshare_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddIndex(
                    model_name="priceday",
                    index=models.Index(fields=["kind", "date"], name="balancing_p_kind_8f6e76_idx"),
                ),
                migrations.AddConstraint(
                    model_name="reminder",
                    constraint=models.UniqueConstraint(fields=("date", "stage", "group"), name="reminded_once"),
                ),
                migrations.AddIndex(
                    model_name="reportedenergy",
                    index=models.Index(fields=["date", "kind"], name="balancing_r_date_ee6237_idx"),
                ),
                migrations.AddConstraint(
                    model_name="statement",
                    constraint=models.UniqueConstraint(fields=("group", "month"), name="one_statement_a_month"),
                ),
                migrations.AddConstraint(
                    model_name="tripcost",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="balancing_tripcost_second_person",
                    ),
                ),
            ]
        )
    ]
