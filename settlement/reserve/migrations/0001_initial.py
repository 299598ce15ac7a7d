import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.core.fields
import settlement.reserve.models.contract
import settlement.reserve.models.operation
from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("applications", "0001_initial"),
        ("billing", "0001_initial"),
        ("core", "0001_initial"),
        ("imports", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="HistoricalExamination",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "item",
                            models.CharField(
                                choices=settlement.reserve.models.contract.check_choices,
                                max_length=20,
                                verbose_name="examination item",
                            ),
                        ),
                        ("due_date", models.DateField(verbose_name="to be examined by")),
                        ("examined_data", models.JSONField(default=dict, editable=False)),
                        (
                            "result",
                            models.CharField(
                                choices=[
                                    ("waiting", "Not yet examined"),
                                    ("needs_test", "Needs a live test"),
                                    ("passed", "Passed the examination"),
                                    ("failed", "Failed the examination"),
                                ],
                                default="waiting",
                                max_length=10,
                                verbose_name="examination result",
                            ),
                        ),
                        (
                            "method",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("documents", "Documents and performance data"),
                                    ("contract", "An existing contract for the function"),
                                    ("visit", "A site survey"),
                                    ("test", "A live test"),
                                ],
                                max_length=10,
                                verbose_name="examined through",
                            ),
                        ),
                        (
                            "evidence",
                            models.TextField(blank=True, max_length=2000, verbose_name="evidence and test results"),
                        ),
                        ("examined_date", models.DateField(null=True, verbose_name="examined on")),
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
                            "application",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="applications.application",
                                verbose_name="application",
                            ),
                        ),
                        (
                            "attachment",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="applications.attachment",
                                verbose_name="evidence file",
                            ),
                        ),
                        (
                            "examined_by",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="examined by",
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
                        "verbose_name": "historical pre-examination item",
                        "verbose_name_plural": "historical pre-examination items",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalReply",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("consent", "Consent to the contents"),
                                    ("objection", "Objection to the contents"),
                                    ("invoice", "Provider's invoice sent"),
                                ],
                                max_length=10,
                                verbose_name="kind of reply",
                            ),
                        ),
                        ("text", models.TextField(blank=True, max_length=2000, verbose_name="provider's words")),
                        ("date", models.DateField(default=contracts.core.clock.today, verbose_name="received on")),
                        ("answer", models.TextField(blank=True, max_length=2000, verbose_name="operator's answer")),
                        ("answered_date", models.DateField(null=True, verbose_name="answered on")),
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
                            "invoice",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="billing.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "sent_by",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical reply to a reserve statement",
                        "verbose_name_plural": "historical replies to reserve statements",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalResource",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("code", models.CharField(db_index=True, max_length=20, verbose_name="resource code")),
                        ("grid_code", models.CharField(max_length=20, verbose_name="grid code")),
                        ("name", models.CharField(max_length=200, verbose_name="resource name")),
                        (
                            "kind",
                            models.CharField(
                                choices=settlement.reserve.models.contract.kind_choices,
                                max_length=20,
                                verbose_name="kind of resource",
                            ),
                        ),
                        ("capacity_kw", models.PositiveIntegerField(verbose_name="most that it can provide (kW)")),
                        ("minimum_kw", models.PositiveIntegerField(default=0, verbose_name="minimum output (kW)")),
                        (
                            "declared_kw",
                            models.PositiveIntegerField(
                                blank=True, null=True, verbose_name="declared output limit (kW)"
                            ),
                        ),
                        ("functions", models.JSONField(default=list, editable=False)),
                        ("products", models.JSONField(default=list, editable=False)),
                        ("offers_up", models.BooleanField(verbose_name="provides up reserve")),
                        ("offers_down", models.BooleanField(verbose_name="provides down reserve")),
                        (
                            "link",
                            models.CharField(
                                choices=settlement.reserve.models.contract.link_choices,
                                max_length=10,
                                verbose_name="link for instructions",
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="start date")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="end date")),
                        (
                            "patterns_date",
                            models.DateField(verbose_name="patterns registered or last asked to change on"),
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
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
                        "verbose_name": "historical reserve resource",
                        "verbose_name_plural": "historical reserve resources",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalTaxRate",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "effective_date",
                            models.DateField(
                                help_text="A month takes the rate that holds on its last day.",
                                verbose_name="effective date",
                            ),
                        ),
                        (
                            "percent",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(20),
                                ],
                                verbose_name="tax rate in percent",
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
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                help_text="Leave blank for the operator's own business tax rate.",
                                limit_choices_to={"kind": "reserve"},
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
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
                        "verbose_name": "historical business tax rate",
                        "verbose_name_plural": "historical business tax rates",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Resource",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("code", models.CharField(max_length=20, unique=True, verbose_name="resource code")),
                        ("grid_code", models.CharField(max_length=20, verbose_name="grid code")),
                        ("name", models.CharField(max_length=200, verbose_name="resource name")),
                        (
                            "kind",
                            models.CharField(
                                choices=settlement.reserve.models.contract.kind_choices,
                                max_length=20,
                                verbose_name="kind of resource",
                            ),
                        ),
                        ("capacity_kw", models.PositiveIntegerField(verbose_name="most that it can provide (kW)")),
                        ("minimum_kw", models.PositiveIntegerField(default=0, verbose_name="minimum output (kW)")),
                        (
                            "declared_kw",
                            models.PositiveIntegerField(
                                blank=True, null=True, verbose_name="declared output limit (kW)"
                            ),
                        ),
                        ("functions", models.JSONField(default=list, editable=False)),
                        ("products", models.JSONField(default=list, editable=False)),
                        ("offers_up", models.BooleanField(verbose_name="provides up reserve")),
                        ("offers_down", models.BooleanField(verbose_name="provides down reserve")),
                        (
                            "link",
                            models.CharField(
                                choices=settlement.reserve.models.contract.link_choices,
                                max_length=10,
                                verbose_name="link for instructions",
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="start date")),
                        ("end_date", models.DateField(blank=True, null=True, verbose_name="end date")),
                        (
                            "patterns_date",
                            models.DateField(verbose_name="patterns registered or last asked to change on"),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="resources",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "reserve resource",
                        "verbose_name_plural": "reserve resources",
                        "ordering": ["code"],
                    },
                ),
                migrations.CreateModel(
                    name="PriceSheet",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="ends at")),
                        (
                            "operating_pattern",
                            models.PositiveSmallIntegerField(default=1, verbose_name="operating pattern"),
                        ),
                        ("bands", models.JSONField(editable=False)),
                        ("stop_cases", models.JSONField(default=list, editable=False)),
                        (
                            "v4",
                            contracts.core.fields.ExactField(
                                blank=True, decimal_places=6, max_digits=20, null=True, verbose_name="V4 (yen a kWh)"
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
                            "recorded_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="%(class)ss",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "reserve price sheet",
                        "verbose_name_plural": "reserve price sheets",
                    },
                ),
                migrations.CreateModel(
                    name="Pattern",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("number", models.PositiveSmallIntegerField(verbose_name="pattern number")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        ("end_date", models.DateField(null=True, verbose_name="no longer applies from")),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="patterns",
                                to="reserve.resource",
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["start_date", "number"],
                    },
                ),
                migrations.CreateModel(
                    name="Offer",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        ("ends_at", models.DateTimeField(verbose_name="ends at")),
                        (
                            "pattern_number",
                            models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="pattern number"),
                        ),
                        ("up_kw", models.PositiveIntegerField(blank=True, null=True, verbose_name="up reserve (kW)")),
                        (
                            "down_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="down reserve (kW)"),
                        ),
                        (
                            "overpower_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="overpower reserve (kW)"),
                        ),
                        (
                            "peak_kw",
                            models.PositiveIntegerField(blank=True, null=True, verbose_name="peak mode reserve (kW)"),
                        ),
                        (
                            "no_up",
                            models.CharField(blank=True, max_length=200, verbose_name="why up reserve is unavailable"),
                        ),
                        (
                            "no_down",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="why down reserve is unavailable"
                            ),
                        ),
                        (
                            "no_overpower",
                            models.CharField(blank=True, max_length=200, verbose_name="why overpower is unavailable"),
                        ),
                        (
                            "no_peak",
                            models.CharField(blank=True, max_length=200, verbose_name="why peak mode is unavailable"),
                        ),
                        (
                            "no_voltage",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="why voltage control is unavailable"
                            ),
                        ),
                        (
                            "no_black_start",
                            models.CharField(blank=True, max_length=200, verbose_name="why black start is unavailable"),
                        ),
                        (
                            "no_pump",
                            models.CharField(
                                blank=True, max_length=200, verbose_name="why security pumping is unavailable"
                            ),
                        ),
                        (
                            "is_late",
                            models.BooleanField(
                                default=False, editable=False, verbose_name="after the weekly deadline"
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
                            "recorded_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="%(class)ss",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "reserve plan",
                        "verbose_name_plural": "reserve plans",
                    },
                ),
                migrations.CreateModel(
                    name="MarketAward",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        ("ends_at", models.DateTimeField(verbose_name="ends at")),
                        (
                            "is_primary_only",
                            models.BooleanField(default=False, verbose_name="cleared for primary reserve alone"),
                        ),
                        (
                            "pattern_number",
                            models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="pattern number"),
                        ),
                        (
                            "is_start_refunded",
                            models.BooleanField(default=False, verbose_name="start-up cost refunded in the market"),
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
                            "recorded_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="%(class)ss",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "balancing market award",
                        "verbose_name_plural": "balancing market awards",
                    },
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
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        ("ends_at", models.DateTimeField(verbose_name="ends at")),
                        (
                            "order",
                            models.CharField(
                                choices=settlement.reserve.models.operation.order_choices,
                                max_length=12,
                                verbose_name="instruction given",
                            ),
                        ),
                        (
                            "target_kw",
                            models.IntegerField(
                                blank=True,
                                help_text="A plant's output, or a list's change from its plan. Negative for charging or for down.",
                                null=True,
                                verbose_name="instructed power (kW)",
                            ),
                        ),
                        (
                            "operating_pattern",
                            models.PositiveSmallIntegerField(default=1, verbose_name="operating pattern"),
                        ),
                        (
                            "emergency",
                            models.CharField(
                                blank=True,
                                choices=settlement.reserve.models.operation.emergency_choices,
                                max_length=12,
                                verbose_name="ground of emergency",
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=200, verbose_name="remarks")),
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
                            "recorded_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="%(class)ss",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "reserve instruction",
                        "verbose_name_plural": "reserve instructions",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalMarketAward",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        ("ends_at", models.DateTimeField(verbose_name="ends at")),
                        (
                            "is_primary_only",
                            models.BooleanField(default=False, verbose_name="cleared for primary reserve alone"),
                        ),
                        (
                            "pattern_number",
                            models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="pattern number"),
                        ),
                        (
                            "is_start_refunded",
                            models.BooleanField(default=False, verbose_name="start-up cost refunded in the market"),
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
                            "loaded_file",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                        (
                            "recorded_by",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical balancing market award",
                        "verbose_name_plural": "historical balancing market awards",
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
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        ("ends_at", models.DateTimeField(verbose_name="ends at")),
                        (
                            "order",
                            models.CharField(
                                choices=settlement.reserve.models.operation.order_choices,
                                max_length=12,
                                verbose_name="instruction given",
                            ),
                        ),
                        (
                            "target_kw",
                            models.IntegerField(
                                blank=True,
                                help_text="A plant's output, or a list's change from its plan. Negative for charging or for down.",
                                null=True,
                                verbose_name="instructed power (kW)",
                            ),
                        ),
                        (
                            "operating_pattern",
                            models.PositiveSmallIntegerField(default=1, verbose_name="operating pattern"),
                        ),
                        (
                            "emergency",
                            models.CharField(
                                blank=True,
                                choices=settlement.reserve.models.operation.emergency_choices,
                                max_length=12,
                                verbose_name="ground of emergency",
                            ),
                        ),
                        ("note", models.CharField(blank=True, max_length=200, verbose_name="remarks")),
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
                            "loaded_file",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                        (
                            "recorded_by",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical reserve instruction",
                        "verbose_name_plural": "historical reserve instructions",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalExclusion",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        (
                            "ends_at",
                            models.DateTimeField(
                                blank=True, help_text="Leave blank until it is over.", null=True, verbose_name="ends at"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=settlement.reserve.models.operation.exclusion_choices,
                                max_length=12,
                                verbose_name="ground for exclusion",
                            ),
                        ),
                        ("note", models.CharField(max_length=200, verbose_name="what happened")),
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
                            "loaded_file",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="imports.loadedfile",
                                verbose_name="loaded file",
                            ),
                        ),
                        (
                            "recorded_by",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical trouble or exclusion",
                        "verbose_name_plural": "historical troubles and exclusions",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalCondenserCost",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("date", models.DateField(verbose_name="day of running")),
                        (
                            "amount",
                            models.PositiveBigIntegerField(
                                validators=[django.core.validators.MaxValueValidator(100000000000)],
                                verbose_name="cost before taxes (yen)",
                            ),
                        ),
                        ("basis", models.CharField(max_length=300, verbose_name="how the cost was agreed")),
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
                            "resource",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical condenser running cost",
                        "verbose_name_plural": "historical condenser running costs",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Exclusion",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("starts_at", models.DateTimeField(db_index=True, verbose_name="starts at")),
                        (
                            "ends_at",
                            models.DateTimeField(
                                blank=True, help_text="Leave blank until it is over.", null=True, verbose_name="ends at"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=settlement.reserve.models.operation.exclusion_choices,
                                max_length=12,
                                verbose_name="ground for exclusion",
                            ),
                        ),
                        ("note", models.CharField(max_length=200, verbose_name="what happened")),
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
                            "recorded_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="%(class)ss",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "trouble or exclusion",
                        "verbose_name_plural": "troubles and exclusions",
                    },
                ),
                migrations.CreateModel(
                    name="CondenserCost",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField(verbose_name="day of running")),
                        (
                            "amount",
                            models.PositiveBigIntegerField(
                                validators=[django.core.validators.MaxValueValidator(100000000000)],
                                verbose_name="cost before taxes (yen)",
                            ),
                        ),
                        ("basis", models.CharField(max_length=300, verbose_name="how the cost was agreed")),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="condenser_costs",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "condenser running cost",
                        "verbose_name_plural": "condenser running costs",
                    },
                ),
                migrations.CreateModel(
                    name="Baseline",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "recorded_at",
                            models.DateTimeField(
                                default=contracts.core.clock.now, editable=False, verbose_name="recorded at"
                            ),
                        ),
                        ("date", models.DateField(db_index=True, verbose_name="date")),
                        ("pattern_number", models.PositiveSmallIntegerField(default=1, verbose_name="pattern number")),
                        (
                            "measure",
                            models.CharField(
                                choices=[("baseline", "Reserve baseline"), ("reduction", "Planned demand reduction")],
                                default="baseline",
                                max_length=10,
                                verbose_name="kind of baseline figure",
                            ),
                        ),
                        ("kwh", models.JSONField(editable=False)),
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
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                        (
                            "recorded_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                        (
                            "resource",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="%(class)ss",
                                to="reserve.resource",
                                verbose_name="reserve resource",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "baseline plan",
                        "verbose_name_plural": "baseline plans",
                    },
                ),
                migrations.CreateModel(
                    name="Site",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("kw", models.PositiveIntegerField()),
                        (
                            "pattern",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE, related_name="sites", to="reserve.pattern"
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="register.point"
                            ),
                        ),
                    ],
                    options={
                        "ordering": ["pk"],
                    },
                ),
                migrations.CreateModel(
                    name="TaxRate",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "effective_date",
                            models.DateField(
                                help_text="A month takes the rate that holds on its last day.",
                                verbose_name="effective date",
                            ),
                        ),
                        (
                            "percent",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(20),
                                ],
                                verbose_name="tax rate in percent",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                blank=True,
                                help_text="Leave blank for the operator's own business tax rate.",
                                limit_choices_to={"kind": "reserve"},
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "business tax rate",
                        "verbose_name_plural": "business tax rates",
                    },
                ),
                migrations.CreateModel(
                    name="Termination",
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
                            "ground",
                            models.CharField(
                                choices=[
                                    ("breach", "A breach that was not cured after a written demand (運用規程16(2))"),
                                    ("impossible", "Performance has become impossible (運用規程16(3))"),
                                    ("insolvency", "Insolvency, or a like event (運用規程16(3))"),
                                    ("unlicensed", "The filings to start business will not be in time (運用規程16(4))"),
                                    ("antisocial", "Ties to antisocial forces (運用規程52)"),
                                ],
                                max_length=12,
                                verbose_name="ground for termination",
                            ),
                        ),
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        (
                            "demanded_date",
                            models.DateField(blank=True, null=True, verbose_name="written demand made on"),
                        ),
                        (
                            "end_date",
                            models.DateField(help_text="The first day without supply.", verbose_name="end date"),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                limit_choices_to={"kind": "reserve"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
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
                        "verbose_name": "termination of a reserve contract",
                        "verbose_name_plural": "terminations of reserve contracts",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Examination",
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
                                choices=settlement.reserve.models.contract.check_choices,
                                max_length=20,
                                verbose_name="examination item",
                            ),
                        ),
                        ("due_date", models.DateField(verbose_name="to be examined by")),
                        ("examined_data", models.JSONField(default=dict, editable=False)),
                        (
                            "result",
                            models.CharField(
                                choices=[
                                    ("waiting", "Not yet examined"),
                                    ("needs_test", "Needs a live test"),
                                    ("passed", "Passed the examination"),
                                    ("failed", "Failed the examination"),
                                ],
                                default="waiting",
                                max_length=10,
                                verbose_name="examination result",
                            ),
                        ),
                        (
                            "method",
                            models.CharField(
                                blank=True,
                                choices=[
                                    ("documents", "Documents and performance data"),
                                    ("contract", "An existing contract for the function"),
                                    ("visit", "A site survey"),
                                    ("test", "A live test"),
                                ],
                                max_length=10,
                                verbose_name="examined through",
                            ),
                        ),
                        (
                            "evidence",
                            models.TextField(blank=True, max_length=2000, verbose_name="evidence and test results"),
                        ),
                        ("examined_date", models.DateField(null=True, verbose_name="examined on")),
                        (
                            "application",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="examinations",
                                to="applications.application",
                                verbose_name="application",
                            ),
                        ),
                        (
                            "attachment",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to="applications.attachment",
                                verbose_name="evidence file",
                            ),
                        ),
                        (
                            "examined_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="examined by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "pre-examination item",
                        "verbose_name_plural": "pre-examination items",
                        "ordering": ["application", "pk"],
                        "constraints": [models.UniqueConstraint(fields=("application", "item"), name="examined_once")],
                    },
                ),
                migrations.CreateModel(
                    name="Reply",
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
                                    ("consent", "Consent to the contents"),
                                    ("objection", "Objection to the contents"),
                                    ("invoice", "Provider's invoice sent"),
                                ],
                                max_length=10,
                                verbose_name="kind of reply",
                            ),
                        ),
                        ("text", models.TextField(blank=True, max_length=2000, verbose_name="provider's words")),
                        ("date", models.DateField(default=contracts.core.clock.today, verbose_name="received on")),
                        ("answer", models.TextField(blank=True, max_length=2000, verbose_name="operator's answer")),
                        ("answered_date", models.DateField(null=True, verbose_name="answered on")),
                        (
                            "invoice",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reserve_replies",
                                to="billing.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "sent_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="entered by",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "reply to a reserve statement",
                        "verbose_name_plural": "replies to reserve statements",
                        "ordering": ["pk"],
                        "constraints": [
                            models.UniqueConstraint(
                                condition=models.Q(("kind", "objection"), _negated=True),
                                fields=("invoice", "kind"),
                                name="consent_and_invoice_once",
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="pattern",
                    constraint=models.UniqueConstraint(
                        fields=("resource", "number", "start_date"), name="one_pattern_a_start"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="site",
                    constraint=models.UniqueConstraint(fields=("pattern", "point"), name="site_once_a_pattern"),
                ),
                migrations.AddConstraint(
                    model_name="termination",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="reserve_termination_second_person",
                    ),
                ),
            ]
        )
    ]
