import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.core.fields
import contracts.register.models.points
import contracts.register.validators
from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("imports", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="BusinessDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("date", models.DateField(unique=True, verbose_name="date")),
                        ("is_open", models.BooleanField(default=False, verbose_name="open for business")),
                    ],
                    options={
                        "verbose_name": "business day exception",
                        "verbose_name_plural": "business day exceptions",
                    },
                ),
                migrations.CreateModel(
                    name="District",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("code", models.CharField(max_length=20, unique=True, verbose_name="reading district")),
                        ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                    ],
                    options={
                        "verbose_name": "reading district",
                        "verbose_name_plural": "reading districts",
                        "ordering": ["code"],
                    },
                ),
                migrations.CreateModel(
                    name="Point",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "number",
                            models.CharField(
                                max_length=22,
                                unique=True,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9]{22}\\Z", "A point number has 22 digits."
                                    )
                                ],
                                verbose_name="point number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[("supply", "Supply point"), ("receiving", "Receiving point")],
                                max_length=10,
                                verbose_name="kind of point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "point",
                        "verbose_name_plural": "points",
                    },
                ),
                migrations.CreateModel(
                    name="Contract",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "number",
                            models.CharField(
                                max_length=40,
                                unique=True,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="contract number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("supply", "Connection supply"),
                                    ("transfer", "Transfer supply"),
                                    ("generation", "Generation balancing supply"),
                                    ("interconnection", "Grid interconnection"),
                                    ("demand_response", "Demand response balancing supply"),
                                    ("reserve", "Reserve capacity use"),
                                    ("change_levy", "Change levy"),
                                    ("study", "Connection study"),
                                ],
                                max_length=20,
                                verbose_name="kind of contract",
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="start date")),
                        (
                            "end_date",
                            models.DateField(
                                blank=True,
                                help_text="The first day without supply.",
                                null=True,
                                verbose_name="end date",
                            ),
                        ),
                        ("is_self_wheeling", models.BooleanField(default=False, verbose_name="self-wheeling")),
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
                            "parent",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="children",
                                to="register.contract",
                                verbose_name="parent contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "contract",
                        "verbose_name_plural": "contracts",
                        "ordering": ["number"],
                    },
                ),
                migrations.CreateModel(
                    name="BalancingGroup",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "code",
                            models.CharField(
                                max_length=20,
                                unique=True,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="BG code",
                            ),
                        ),
                        ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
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
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="groups",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "balancing group",
                        "verbose_name_plural": "balancing groups",
                        "ordering": ["code"],
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalBalancingGroup",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "code",
                            models.CharField(
                                db_index=True,
                                max_length=20,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="BG code",
                            ),
                        ),
                        ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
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
                    ],
                    options={
                        "verbose_name": "historical balancing group",
                        "verbose_name_plural": "historical balancing groups",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalBusinessDay",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("date", models.DateField(db_index=True, verbose_name="date")),
                        ("is_open", models.BooleanField(default=False, verbose_name="open for business")),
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
                        "verbose_name": "historical business day exception",
                        "verbose_name_plural": "historical business day exceptions",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalDistrict",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("code", models.CharField(db_index=True, max_length=20, verbose_name="reading district")),
                        ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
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
                        "verbose_name": "historical reading district",
                        "verbose_name_plural": "historical reading districts",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalOperator",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        (
                            "registration_number",
                            models.CharField(
                                blank=True,
                                max_length=14,
                                validators=[contracts.register.validators.validate_registration_number],
                                verbose_name="registration number",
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
                                default="tokyo",
                                max_length=10,
                                verbose_name="area",
                            ),
                        ),
                        ("bank_code", models.CharField(blank=True, max_length=4, verbose_name="bank code")),
                        ("bank_name", models.CharField(blank=True, max_length=60, verbose_name="bank name")),
                        ("branch_code", models.CharField(blank=True, max_length=3, verbose_name="branch code")),
                        ("branch_name", models.CharField(blank=True, max_length=60, verbose_name="branch name")),
                        (
                            "account_type",
                            models.CharField(
                                choices=[("1", "Ordinary account"), ("2", "Current account")],
                                default="1",
                                max_length=1,
                                verbose_name="account type",
                            ),
                        ),
                        ("account_number", models.CharField(blank=True, max_length=7, verbose_name="account number")),
                        (
                            "account_holder",
                            models.CharField(blank=True, max_length=60, verbose_name="account holder in kana"),
                        ),
                        (
                            "bank_client_code",
                            models.CharField(blank=True, max_length=10, verbose_name="client code for bulk transfers"),
                        ),
                        (
                            "settle_from_date",
                            models.DateField(
                                blank=True,
                                help_text="If blank, automatic settlement starts from the first month that was ever settled.",
                                null=True,
                                verbose_name="settle automatically from",
                            ),
                        ),
                        (
                            "issues_automatically",
                            models.BooleanField(
                                default=False,
                                help_text="Issue what automatic settlement drafts, without waiting for an approver.",
                                verbose_name="issue automatically",
                            ),
                        ),
                        (
                            "prices_confirmed_date",
                            models.DateField(
                                blank=True,
                                help_text="The last day for which you have checked that the prices still hold.",
                                null=True,
                                verbose_name="prices confirmed until",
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
                        "verbose_name": "historical grid operator",
                        "verbose_name_plural": "historical grid operator",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalParty",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "code",
                            models.CharField(
                                db_index=True,
                                max_length=20,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="party code",
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        ("kana_name", models.CharField(blank=True, max_length=200, verbose_name="name in kana")),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        (
                            "registration_number",
                            models.CharField(
                                blank=True,
                                max_length=14,
                                validators=[contracts.register.validators.validate_registration_number],
                                verbose_name="registration number",
                            ),
                        ),
                        (
                            "email",
                            models.EmailField(blank=True, max_length=254, verbose_name="e-mail address for notices"),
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
                    ],
                    options={
                        "verbose_name": "historical party",
                        "verbose_name_plural": "historical parties",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPoint",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "number",
                            models.CharField(
                                db_index=True,
                                max_length=22,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9]{22}\\Z", "A point number has 22 digits."
                                    )
                                ],
                                verbose_name="point number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[("supply", "Supply point"), ("receiving", "Receiving point")],
                                max_length=10,
                                verbose_name="kind of point",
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
                        "verbose_name": "historical point",
                        "verbose_name_plural": "historical points",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalPriceRevision",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("effective_date", models.DateField(verbose_name="effective date")),
                        ("service", models.CharField(max_length=60, verbose_name="service")),
                        ("item", models.CharField(max_length=60, verbose_name="price item")),
                        (
                            "unit_price",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="unit price",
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
                    ],
                    options={
                        "verbose_name": "historical price revision",
                        "verbose_name_plural": "historical price revisions",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalReadingDay",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("base_date", models.DateField(verbose_name="base date")),
                        ("metering_date", models.DateField(verbose_name="metering date")),
                        ("reading_date", models.DateField(verbose_name="reading date")),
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
                            "district",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.district",
                                verbose_name="reading district",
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
                    ],
                    options={
                        "verbose_name": "historical reading day",
                        "verbose_name_plural": "historical reading days",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="Operator",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        (
                            "registration_number",
                            models.CharField(
                                blank=True,
                                max_length=14,
                                validators=[contracts.register.validators.validate_registration_number],
                                verbose_name="registration number",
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
                                default="tokyo",
                                max_length=10,
                                verbose_name="area",
                            ),
                        ),
                        ("bank_code", models.CharField(blank=True, max_length=4, verbose_name="bank code")),
                        ("bank_name", models.CharField(blank=True, max_length=60, verbose_name="bank name")),
                        ("branch_code", models.CharField(blank=True, max_length=3, verbose_name="branch code")),
                        ("branch_name", models.CharField(blank=True, max_length=60, verbose_name="branch name")),
                        (
                            "account_type",
                            models.CharField(
                                choices=[("1", "Ordinary account"), ("2", "Current account")],
                                default="1",
                                max_length=1,
                                verbose_name="account type",
                            ),
                        ),
                        ("account_number", models.CharField(blank=True, max_length=7, verbose_name="account number")),
                        (
                            "account_holder",
                            models.CharField(blank=True, max_length=60, verbose_name="account holder in kana"),
                        ),
                        (
                            "bank_client_code",
                            models.CharField(blank=True, max_length=10, verbose_name="client code for bulk transfers"),
                        ),
                        (
                            "settle_from_date",
                            models.DateField(
                                blank=True,
                                help_text="If blank, automatic settlement starts from the first month that was ever settled.",
                                null=True,
                                verbose_name="settle automatically from",
                            ),
                        ),
                        (
                            "issues_automatically",
                            models.BooleanField(
                                default=False,
                                help_text="Issue what automatic settlement drafts, without waiting for an approver.",
                                verbose_name="issue automatically",
                            ),
                        ),
                        (
                            "prices_confirmed_date",
                            models.DateField(
                                blank=True,
                                help_text="The last day for which you have checked that the prices still hold.",
                                null=True,
                                verbose_name="prices confirmed until",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "grid operator",
                        "verbose_name_plural": "grid operator",
                        "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_operator")],
                    },
                ),
                migrations.CreateModel(
                    name="Party",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "code",
                            models.CharField(
                                max_length=20,
                                unique=True,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="party code",
                            ),
                        ),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        ("kana_name", models.CharField(blank=True, max_length=200, verbose_name="name in kana")),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        (
                            "registration_number",
                            models.CharField(
                                blank=True,
                                max_length=14,
                                validators=[contracts.register.validators.validate_registration_number],
                                verbose_name="registration number",
                            ),
                        ),
                        (
                            "email",
                            models.EmailField(blank=True, max_length=254, verbose_name="e-mail address for notices"),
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
                        "verbose_name": "party",
                        "verbose_name_plural": "parties",
                        "ordering": ["code"],
                    },
                ),
                migrations.CreateModel(
                    name="Notice",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("message", contracts.core.fields.MessageField(verbose_name="notice")),
                        ("path", models.CharField(blank=True, max_length=200, verbose_name="page")),
                        (
                            "created_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="created at"),
                        ),
                        ("read_at", models.DateTimeField(null=True, verbose_name="read at")),
                        ("mailed_at", models.DateTimeField(db_index=True, null=True, verbose_name="e-mailed at")),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="notices",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "notice",
                        "verbose_name_plural": "notices",
                    },
                ),
                migrations.CreateModel(
                    name="Member",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "access",
                            models.CharField(
                                choices=[
                                    ("viewer", "Viewer"),
                                    ("editor", "Editor"),
                                    ("administrator", "Administrator"),
                                ],
                                default="viewer",
                                max_length=15,
                                verbose_name="access",
                            ),
                        ),
                        (
                            "user",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="member",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="user",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="members",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "member",
                        "verbose_name_plural": "members",
                    },
                ),
                migrations.CreateModel(
                    name="HistoricalMember",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "access",
                            models.CharField(
                                choices=[
                                    ("viewer", "Viewer"),
                                    ("editor", "Editor"),
                                    ("administrator", "Administrator"),
                                ],
                                default="viewer",
                                max_length=15,
                                verbose_name="access",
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
                            "user",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="user",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical member",
                        "verbose_name_plural": "historical members",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalJointHolder",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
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
                        (
                            "party",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical joint holder",
                        "verbose_name_plural": "historical joint holders",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalContract",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        (
                            "number",
                            models.CharField(
                                db_index=True,
                                max_length=40,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9A-Za-z][0-9A-Za-z_-]*\\Z",
                                        "Use letters, digits, hyphens and underscores.",
                                    )
                                ],
                                verbose_name="contract number",
                            ),
                        ),
                        (
                            "kind",
                            models.CharField(
                                choices=[
                                    ("supply", "Connection supply"),
                                    ("transfer", "Transfer supply"),
                                    ("generation", "Generation balancing supply"),
                                    ("interconnection", "Grid interconnection"),
                                    ("demand_response", "Demand response balancing supply"),
                                    ("reserve", "Reserve capacity use"),
                                    ("change_levy", "Change levy"),
                                    ("study", "Connection study"),
                                ],
                                max_length=20,
                                verbose_name="kind of contract",
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="start date")),
                        (
                            "end_date",
                            models.DateField(
                                blank=True,
                                help_text="The first day without supply.",
                                null=True,
                                verbose_name="end date",
                            ),
                        ),
                        ("is_self_wheeling", models.BooleanField(default=False, verbose_name="self-wheeling")),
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
                            "parent",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.contract",
                                verbose_name="parent contract",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical contract",
                        "verbose_name_plural": "historical contracts",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.AddField(
                    model_name="contract",
                    name="party",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="contracts",
                        to="register.party",
                        verbose_name="party",
                    ),
                ),
                migrations.CreateModel(
                    name="HistoricalSupplyTerms",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        (
                            "end_date",
                            models.DateField(
                                blank=True,
                                help_text="The first day without supply.",
                                null=True,
                                verbose_name="end date",
                            ),
                        ),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        ("customer_name", models.CharField(blank=True, max_length=200, verbose_name="customer name")),
                        (
                            "service",
                            models.CharField(
                                choices=contracts.register.models.points.service_choices,
                                max_length=30,
                                verbose_name="service",
                            ),
                        ),
                        (
                            "method",
                            models.CharField(
                                blank=True,
                                choices=contracts.register.models.points.method_choices,
                                max_length=10,
                                verbose_name="how contract power is set",
                            ),
                        ),
                        (
                            "contract_value",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Amperes for an ampere contract, kVA for a lighting breaker, otherwise kW.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="contract value",
                            ),
                        ),
                        (
                            "standby_a_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="standby A power (kW)",
                            ),
                        ),
                        (
                            "standby_b_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="standby B power (kW)",
                            ),
                        ),
                        (
                            "peak_shift_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="peak-shift power (kW)",
                            ),
                        ),
                        (
                            "equipment",
                            models.CharField(
                                blank=True,
                                help_text="For example: 電灯40W 機器120VA",
                                max_length=1000,
                                verbose_name="contracted equipment",
                            ),
                        ),
                        (
                            "reduced_date",
                            models.DateField(
                                blank=True,
                                help_text="約款19(2)イ(イ)c: peaks before this day no longer set a measured contract power.",
                                null=True,
                                verbose_name="day of the agreed reduction",
                            ),
                        ),
                        (
                            "reduced_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="agreed reduced power (kW)",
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
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "district",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.district",
                                verbose_name="reading district",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                help_text="If blank, the contract's first group.",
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
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                help_text="The joint holder who supplies the point, if not the representative.",
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.party",
                                verbose_name="joint holder",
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
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical supply point terms",
                        "verbose_name_plural": "historical supply point terms",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="HistoricalReceivingTerms",
                    fields=[
                        ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        (
                            "end_date",
                            models.DateField(
                                blank=True,
                                help_text="The first day without supply.",
                                null=True,
                                verbose_name="end date",
                            ),
                        ),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        ("generator_name", models.CharField(blank=True, max_length=200, verbose_name="generator name")),
                        ("volts", models.PositiveIntegerField(verbose_name="receiving voltage (V)")),
                        (
                            "maximum_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="maximum export (kW)",
                            ),
                        ),
                        (
                            "rated_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="rated output (kW)",
                            ),
                        ),
                        (
                            "discount_a",
                            models.CharField(
                                blank=True,
                                choices=[("A-1", "A-1"), ("A-2", "A-2"), ("A-3", "A-3")],
                                max_length=3,
                                verbose_name="discount A",
                            ),
                        ),
                        (
                            "discount_b",
                            models.CharField(
                                blank=True,
                                choices=[("B-1", "B-1"), ("B-2", "B-2")],
                                max_length=3,
                                verbose_name="discount B",
                            ),
                        ),
                        (
                            "plant",
                            models.CharField(
                                choices=[
                                    ("general", "General"),
                                    ("storage", "Pumped storage or battery"),
                                    ("transitional", "FIT or FIP transition"),
                                    ("island", "Remote island"),
                                ],
                                default="general",
                                max_length=15,
                                verbose_name="class of plant",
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
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "district",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.district",
                                verbose_name="reading district",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                help_text="If blank, the contract's first group.",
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
                            "point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                        (
                            "supply_point",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.DO_NOTHING,
                                related_name="+",
                                to="register.point",
                                verbose_name="the site's supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "historical receiving point terms",
                        "verbose_name_plural": "historical receiving point terms",
                        "ordering": ("-history_date", "-history_id"),
                        "get_latest_by": ("history_date", "history_id"),
                    },
                    bases=(simple_history.models.HistoricalChanges, models.Model),
                ),
                migrations.CreateModel(
                    name="PriceRevision",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("effective_date", models.DateField(verbose_name="effective date")),
                        ("service", models.CharField(max_length=60, verbose_name="service")),
                        ("item", models.CharField(max_length=60, verbose_name="price item")),
                        (
                            "unit_price",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="unit price",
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
                        "verbose_name": "price revision",
                        "verbose_name_plural": "price revisions",
                    },
                ),
                migrations.CreateModel(
                    name="ReadingDay",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("base_date", models.DateField(verbose_name="base date")),
                        ("metering_date", models.DateField(verbose_name="metering date")),
                        ("reading_date", models.DateField(verbose_name="reading date")),
                        (
                            "district",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="days",
                                to="register.district",
                                verbose_name="reading district",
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
                        "verbose_name": "reading day",
                        "verbose_name_plural": "reading days",
                    },
                ),
                migrations.CreateModel(
                    name="ReceivingTerms",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        (
                            "end_date",
                            models.DateField(
                                blank=True,
                                help_text="The first day without supply.",
                                null=True,
                                verbose_name="end date",
                            ),
                        ),
                        (
                            "until_date",
                            models.DateField(editable=False, null=True, verbose_name="no longer applies from"),
                        ),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        ("generator_name", models.CharField(blank=True, max_length=200, verbose_name="generator name")),
                        ("volts", models.PositiveIntegerField(verbose_name="receiving voltage (V)")),
                        (
                            "maximum_kw",
                            contracts.core.fields.ExactField(
                                decimal_places=6,
                                max_digits=20,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="maximum export (kW)",
                            ),
                        ),
                        (
                            "rated_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="rated output (kW)",
                            ),
                        ),
                        (
                            "discount_a",
                            models.CharField(
                                blank=True,
                                choices=[("A-1", "A-1"), ("A-2", "A-2"), ("A-3", "A-3")],
                                max_length=3,
                                verbose_name="discount A",
                            ),
                        ),
                        (
                            "discount_b",
                            models.CharField(
                                blank=True,
                                choices=[("B-1", "B-1"), ("B-2", "B-2")],
                                max_length=3,
                                verbose_name="discount B",
                            ),
                        ),
                        (
                            "plant",
                            models.CharField(
                                choices=[
                                    ("general", "General"),
                                    ("storage", "Pumped storage or battery"),
                                    ("transitional", "FIT or FIP transition"),
                                    ("island", "Remote island"),
                                ],
                                default="general",
                                max_length=15,
                                verbose_name="class of plant",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="receiving_terms",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "district",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.district",
                                verbose_name="reading district",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_index=False,
                                help_text="If blank, the contract's first group.",
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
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
                            "point",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="receiving_terms",
                                to="register.point",
                                verbose_name="receiving point number",
                            ),
                        ),
                        (
                            "supply_point",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="plants",
                                to="register.point",
                                verbose_name="the site's supply point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "receiving point terms",
                        "verbose_name_plural": "receiving point terms",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="SupplyTerms",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("start_date", models.DateField(verbose_name="applies from")),
                        (
                            "end_date",
                            models.DateField(
                                blank=True,
                                help_text="The first day without supply.",
                                null=True,
                                verbose_name="end date",
                            ),
                        ),
                        (
                            "until_date",
                            models.DateField(editable=False, null=True, verbose_name="no longer applies from"),
                        ),
                        ("address", models.CharField(blank=True, max_length=300, verbose_name="address")),
                        ("customer_name", models.CharField(blank=True, max_length=200, verbose_name="customer name")),
                        (
                            "service",
                            models.CharField(
                                choices=contracts.register.models.points.service_choices,
                                max_length=30,
                                verbose_name="service",
                            ),
                        ),
                        (
                            "method",
                            models.CharField(
                                blank=True,
                                choices=contracts.register.models.points.method_choices,
                                max_length=10,
                                verbose_name="how contract power is set",
                            ),
                        ),
                        (
                            "contract_value",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                help_text="Amperes for an ampere contract, kVA for a lighting breaker, otherwise kW.",
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="contract value",
                            ),
                        ),
                        (
                            "standby_a_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="standby A power (kW)",
                            ),
                        ),
                        (
                            "standby_b_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="standby B power (kW)",
                            ),
                        ),
                        (
                            "peak_shift_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="peak-shift power (kW)",
                            ),
                        ),
                        (
                            "equipment",
                            models.CharField(
                                blank=True,
                                help_text="For example: 電灯40W 機器120VA",
                                max_length=1000,
                                verbose_name="contracted equipment",
                            ),
                        ),
                        (
                            "reduced_date",
                            models.DateField(
                                blank=True,
                                help_text="約款19(2)イ(イ)c: peaks before this day no longer set a measured contract power.",
                                null=True,
                                verbose_name="day of the agreed reduction",
                            ),
                        ),
                        (
                            "reduced_kw",
                            contracts.core.fields.ExactField(
                                blank=True,
                                decimal_places=6,
                                max_digits=20,
                                null=True,
                                validators=[django.core.validators.MinValueValidator(0)],
                                verbose_name="agreed reduced power (kW)",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="supply_terms",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "district",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.district",
                                verbose_name="reading district",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                blank=True,
                                db_index=False,
                                help_text="If blank, the contract's first group.",
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.balancinggroup",
                                verbose_name="balancing group",
                            ),
                        ),
                        (
                            "holder",
                            models.ForeignKey(
                                blank=True,
                                db_index=False,
                                help_text="The joint holder who supplies the point, if not the representative.",
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.party",
                                verbose_name="joint holder",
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
                            "point",
                            models.ForeignKey(
                                db_index=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="supply_terms",
                                to="register.point",
                                verbose_name="supply point number",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "supply point terms",
                        "verbose_name_plural": "supply point terms",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="JointHolder",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="joint_holders",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "joint holder",
                        "verbose_name_plural": "joint holders",
                        "constraints": [
                            models.UniqueConstraint(fields=("contract", "party"), name="joint_holder_once")
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="contract",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="contract_ends_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="pricerevision",
                    constraint=models.UniqueConstraint(
                        fields=("effective_date", "service", "item"), name="one_price_a_day"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="readingday",
                    constraint=models.UniqueConstraint(
                        fields=("district", "base_date"), name="one_reading_day_a_base_date"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="readingday",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("reading_date__gte", models.F("metering_date"))),
                        name="read_after_metering",
                        violation_error_message="The reading date cannot come before the metering date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="receivingterms",
                    constraint=models.UniqueConstraint(
                        fields=("point", "start_date"),
                        name="receivingterms_one_start_a_day",
                        violation_error_message="The point already has terms that start on this day.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="receivingterms",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="receivingterms_end_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="supplyterms",
                    constraint=models.UniqueConstraint(
                        fields=("point", "start_date"),
                        name="supplyterms_one_start_a_day",
                        violation_error_message="The point already has terms that start on this day.",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="supplyterms",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("end_date__gt", models.F("start_date"))),
                        name="supplyterms_end_after_start",
                        violation_error_message="The end date must come after the start date.",
                    ),
                ),
            ]
        )
    ]
