import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.core.fields
import settlement.ledger.models.bank
from contracts.core.operations import CreateApp


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0001_initial"),
        ("core", "0001_initial"),
        ("deposits", "0001_initial"),
        ("imports", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        CreateApp(
            [
                migrations.CreateModel(
                    name="PartyAccount",
                    fields=[],
                    options={
                        "verbose_name": "party's account",
                        "verbose_name_plural": "balances and ageing",
                        "proxy": True,
                        "indexes": [],
                        "constraints": [],
                    },
                    bases=("register.party",),
                ),
                migrations.CreateModel(
                    name="BankAccount",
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
                            "bank_code",
                            models.CharField(
                                max_length=4,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9]{4}\\Z", "Enter every digit, with any zeros at the front."
                                    )
                                ],
                                verbose_name="bank code",
                            ),
                        ),
                        ("bank_name", models.CharField(max_length=60, verbose_name="bank name")),
                        (
                            "branch_code",
                            models.CharField(
                                max_length=3,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9]{3}\\Z", "Enter every digit, with any zeros at the front."
                                    )
                                ],
                                verbose_name="branch code",
                            ),
                        ),
                        ("branch_name", models.CharField(max_length=60, verbose_name="branch name")),
                        (
                            "account_type",
                            models.CharField(
                                choices=[("1", "Ordinary account"), ("2", "Current account")],
                                default="1",
                                max_length=1,
                                verbose_name="account type",
                            ),
                        ),
                        (
                            "account_number",
                            models.CharField(
                                max_length=7,
                                validators=[
                                    django.core.validators.RegexValidator(
                                        "\\A[0-9]{7}\\Z", "Enter every digit, with any zeros at the front."
                                    )
                                ],
                                verbose_name="account number",
                            ),
                        ),
                        (
                            "account_holder",
                            models.CharField(
                                max_length=60,
                                validators=[settlement.ledger.models.bank.validate_account_holder],
                                verbose_name="account holder in kana",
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
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="bank_accounts",
                                to="register.party",
                                verbose_name="party",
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
                        "verbose_name": "payee's bank account",
                        "verbose_name_plural": "payees' bank accounts",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="CreditEvent",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("terminated", "A contract was terminated under article 55(1) (約款34(4)イ)"),
                                    ("stopped_payment", "Payments stopped, as by a dishonoured bill (約款34(4)ロ)"),
                                    ("insolvency", "Insolvency proceedings were filed (約款34(4)ハ)"),
                                    ("execution", "Compulsory execution or auction was filed (約款34(4)ニ)"),
                                    ("tax_arrears", "Seizure for unpaid taxes (約款34(4)ホ)"),
                                    ("likely_late", "Late payment is clearly likely (約款34(4)ヘ)"),
                                ],
                                max_length=20,
                                verbose_name="ground",
                            ),
                        ),
                        (
                            "event_date",
                            models.DateField(default=contracts.core.clock.today, verbose_name="date of the event"),
                        ),
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        ("lifted_date", models.DateField(editable=False, null=True, verbose_name="lifted on")),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="credit_events",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "event that shortens due dates",
                        "verbose_name_plural": "events that shorten due dates",
                    },
                ),
                migrations.CreateModel(
                    name="Damage",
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
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        ("damage_date", models.DateField(verbose_name="date of the damage")),
                        (
                            "repair_cost",
                            models.BigIntegerField(
                                blank=True,
                                help_text="If it can be repaired.",
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(999999999999),
                                ],
                                verbose_name="cost of repair",
                            ),
                        ),
                        (
                            "book_value",
                            models.BigIntegerField(
                                blank=True,
                                help_text="If it is lost or beyond repair.",
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(999999999999),
                                ],
                                verbose_name="book value",
                            ),
                        ),
                        (
                            "replacement_cost",
                            models.BigIntegerField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(999999999999),
                                ],
                                verbose_name="cost of the work to replace",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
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
                            "invoice",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="billing.invoice",
                                verbose_name="invoice",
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
                        "verbose_name": "claim for damaged equipment",
                        "verbose_name_plural": "claims for damaged equipment",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="DirectCollection",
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
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("unpaid", "The generator did not pay by the due date (約款35(3)ロ(イ))"),
                                    ("agreed", "The charges exceed its sales, and all have agreed (約款35(3)ロ(ロ))"),
                                    ("needed", "We find it necessary (約款35(3)ロ(ハ))"),
                                ],
                                max_length=10,
                                verbose_name="ground",
                            ),
                        ),
                        ("first_date", models.DateField(verbose_name="periods opening from")),
                        ("last_date", models.DateField(blank=True, null=True, verbose_name="periods opening until")),
                        (
                            "contract",
                            models.ForeignKey(
                                limit_choices_to={"kind": "interconnection"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.contract",
                                verbose_name="the generator's interconnection contract",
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
                            "point",
                            models.ForeignKey(
                                limit_choices_to={"kind": "receiving"},
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="receiving point number",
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
                        "verbose_name": "direct collection from a generator",
                        "verbose_name_plural": "direct collections from generators",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="KnownPayer",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.CharField(max_length=60, verbose_name="payer name")),
                        ("key", models.CharField(editable=False, max_length=90)),
                        ("chosen_at", models.DateTimeField(default=contracts.core.clock.now, verbose_name="chosen at")),
                        (
                            "chosen_by",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="chosen by",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "remembered payer",
                        "verbose_name_plural": "remembered payers",
                    },
                ),
                migrations.CreateModel(
                    name="ManualCharge",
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
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        (
                            "amount",
                            models.BigIntegerField(
                                help_text="Yen with tax. A negative amount is a credit.",
                                validators=[
                                    django.core.validators.MinValueValidator(-999999999999),
                                    django.core.validators.MaxValueValidator(999999999999),
                                ],
                                verbose_name="amount",
                            ),
                        ),
                        ("is_taxed", models.BooleanField(default=True, verbose_name="includes consumption tax")),
                        (
                            "contract",
                            models.ForeignKey(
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
                            "invoice",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="billing.invoice",
                                verbose_name="invoice",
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
                        "verbose_name": "manual charge or credit",
                        "verbose_name_plural": "manual charges and credits",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Payout",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("is_refund", models.BooleanField(default=False, verbose_name="refund of credit")),
                        ("amount", models.BigIntegerField(verbose_name="amount")),
                        (
                            "account",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ledger.bankaccount",
                                verbose_name="payee's bank account",
                            ),
                        ),
                    ],
                ),
                migrations.CreateModel(
                    name="Entry",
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
                                    ("document", "Document issued"),
                                    ("receipt", "Money into the bank"),
                                    ("payment", "Payment received"),
                                    ("payout", "Payment made"),
                                    ("refund", "Credit refunded"),
                                    ("deposit_received", "Taken as a deposit"),
                                    ("deposit_applied", "Deposit applied"),
                                    ("deposit_released", "Deposit released"),
                                    ("write_off", "Written off"),
                                    ("set_off", "Set off"),
                                    ("opening", "Opening balance"),
                                    ("succession", "Passed to a successor"),
                                ],
                                max_length=20,
                                verbose_name="kind of entry",
                            ),
                        ),
                        ("posting_date", models.DateField(db_index=True, verbose_name="posting date")),
                        ("memo", contracts.core.fields.MessageField(verbose_name="particulars")),
                        ("due_date", models.DateField(null=True, verbose_name="due date")),
                        ("reference", models.CharField(blank=True, max_length=60, verbose_name="reference")),
                        ("earning", models.BigIntegerField(default=0)),
                        ("posted_at", models.DateTimeField(default=contracts.core.clock.now, verbose_name="posted at")),
                        (
                            "counterpart",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ledger.entry",
                            ),
                        ),
                        (
                            "deposit",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="entries",
                                to="deposits.deposit",
                                verbose_name="deposit",
                            ),
                        ),
                        (
                            "inherits",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="billing.invoice",
                            ),
                        ),
                        (
                            "invoice",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="entry",
                                to="billing.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "party",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="entries",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                        (
                            "posted_by",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="posted by",
                            ),
                        ),
                        (
                            "reverses",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reversal",
                                to="ledger.entry",
                                verbose_name="reverses the entry",
                            ),
                        ),
                        (
                            "target",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ledger.entry",
                            ),
                        ),
                        (
                            "payout",
                            models.OneToOneField(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="entry",
                                to="ledger.payout",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "ledger entry",
                        "verbose_name_plural": "journal",
                    },
                ),
                migrations.CreateModel(
                    name="PayoutBatch",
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
                        ("pay_date", models.DateField(verbose_name="transfer date")),
                        ("due_by_date", models.DateField(verbose_name="pay what falls due by")),
                        ("content", models.BinaryField(null=True)),
                        (
                            "downloaded_at",
                            models.DateTimeField(editable=False, null=True, verbose_name="downloaded at"),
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
                            "downloaded_by",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                                verbose_name="downloaded by",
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
                        "verbose_name": "bulk transfer",
                        "verbose_name_plural": "bulk transfers",
                        "abstract": False,
                    },
                ),
                migrations.AddField(
                    model_name="payout",
                    name="batch",
                    field=models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="payouts", to="ledger.payoutbatch"
                    ),
                ),
                migrations.CreateModel(
                    name="Penalty",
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
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("purpose", "Use for a purpose outside the tariff (約款48(1)イ)"),
                                    ("tampering", "Misuse through altered equipment (約款45(2)ロ)"),
                                    ("equipment", "Use of equipment that is not contracted (約款45(2)ハ)"),
                                    ("lighting", "Lighting on a power service (約款45(2)ニ)"),
                                ],
                                max_length=10,
                                verbose_name="ground",
                            ),
                        ),
                        ("first_date", models.DateField(verbose_name="first day")),
                        ("last_date", models.DateField(verbose_name="last day")),
                        (
                            "is_period_confirmed",
                            models.BooleanField(
                                default=False,
                                help_text="If it is not, it is at most six months.",
                                verbose_name="the period is confirmed",
                            ),
                        ),
                        (
                            "proper_amount",
                            models.BigIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(999999999999),
                                ],
                                verbose_name="charges for proper use",
                            ),
                        ),
                        (
                            "billed_amount",
                            models.BigIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(999999999999),
                                ],
                                verbose_name="charges billed for the period",
                            ),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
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
                            "invoice",
                            models.ForeignKey(
                                editable=False,
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="billing.invoice",
                                verbose_name="invoice",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.point",
                                verbose_name="point",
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
                        "verbose_name": "penalty for misuse",
                        "verbose_name_plural": "penalties for misuse",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Posting",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "account",
                            models.CharField(
                                choices=[
                                    ("bank", "Cash at bank"),
                                    ("receivable", "Accounts receivable"),
                                    ("payable", "Accounts payable"),
                                    ("suspense", "Unidentified receipts"),
                                    ("deposits", "Deposits held for parties"),
                                    ("sales", "Operating revenue"),
                                    ("purchases", "Power purchased"),
                                    ("tax_received", "Consumption tax received"),
                                    ("tax_paid", "Consumption tax paid"),
                                    ("interest_received", "Interest received"),
                                    ("interest_paid", "Interest paid"),
                                    ("bank_fees", "Bank fees"),
                                    ("bad_debts", "Bad debts"),
                                    ("opening", "Opening balances"),
                                    ("succession", "Clearing between parties"),
                                ],
                                max_length=20,
                                verbose_name="ledger account",
                            ),
                        ),
                        ("amount", models.BigIntegerField(verbose_name="amount")),
                        (
                            "entry",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT, related_name="postings", to="ledger.entry"
                            ),
                        ),
                    ],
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
                        ("due_date", models.DateField(verbose_name="due date")),
                        ("stage", models.SmallIntegerField(verbose_name="reminder number")),
                        ("outstanding", models.BigIntegerField(verbose_name="unpaid amount")),
                        (
                            "sent_date",
                            models.DateField(default=contracts.core.clock.today, verbose_name="date reminded"),
                        ),
                        (
                            "entry",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="reminders",
                                to="ledger.entry",
                                verbose_name="debt",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "payment reminder",
                        "verbose_name_plural": "payment reminders",
                    },
                ),
                migrations.CreateModel(
                    name="Reversal",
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
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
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
                            "entry",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ledger.entry",
                                verbose_name="ledger entry",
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
                        "verbose_name": "request to reverse an entry",
                        "verbose_name_plural": "requests to reverse an entry",
                        "abstract": False,
                    },
                ),
                migrations.CreateModel(
                    name="Suspension",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        (
                            "ground",
                            models.CharField(
                                choices=[
                                    ("45(1)イ", "Urgent danger (約款45(1)イ)"),
                                    ("45(1)ロ", "Wilful and serious damage to our equipment (約款45(1)ロ)"),
                                    ("45(1)ハ", "Connection without us (約款45(1)ハ)"),
                                    ("45(2)イ", "A danger to safety (約款45(2)イ)"),
                                    ("45(2)ロ", "Misuse through altered equipment (約款45(2)ロ)"),
                                    ("45(2)ハ", "Use of equipment that is not contracted (約款45(2)ハ)"),
                                    ("45(2)ニ", "Lighting on a power service (約款45(2)ニ)"),
                                    ("45(2)ホ", "Entry refused to our staff (約款45(2)ホ)"),
                                    ("45(2)ヘ", "Required measures not taken (約款45(2)ヘ)"),
                                    ("45(3)", "Use that does not fit the contract (約款45(3))"),
                                    ("45(4)", "Another breach of the tariff (約款45(4))"),
                                ],
                                max_length=10,
                                verbose_name="ground",
                            ),
                        ),
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        ("warned_date", models.DateField(default=contracts.core.clock.today, verbose_name="warned on")),
                        ("suspended_date", models.DateField(editable=False, null=True, verbose_name="suspended on")),
                        (
                            "resolved_date",
                            models.DateField(editable=False, null=True, verbose_name="resumed or resolved on"),
                        ),
                        (
                            "contract",
                            models.ForeignKey(
                                editable=False,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="register.contract",
                                verbose_name="contract",
                            ),
                        ),
                        (
                            "point",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="suspensions",
                                to="register.point",
                                verbose_name="point",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "warning or suspension",
                        "verbose_name_plural": "warnings and suspensions",
                    },
                ),
                migrations.CreateModel(
                    name="Transfer",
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
                                    ("unmatched", "Waiting to be matched"),
                                    ("matched", "Matched"),
                                    ("reversed", "Reversed"),
                                    ("set_aside", "Set aside"),
                                ],
                                db_index=True,
                                default="unmatched",
                                max_length=10,
                                verbose_name="state",
                            ),
                        ),
                        ("paid_date", models.DateField(verbose_name="date paid")),
                        ("booking_date", models.DateField(db_index=True, verbose_name="date booked by the bank")),
                        ("amount", models.BigIntegerField(verbose_name="amount")),
                        ("is_cancellation", models.BooleanField(default=False, verbose_name="cancelled by the bank")),
                        ("payer_code", models.CharField(blank=True, max_length=20, verbose_name="payer code")),
                        ("payer_name", models.CharField(blank=True, max_length=60, verbose_name="payer name")),
                        ("account", models.CharField(blank=True, max_length=30, verbose_name="receiving account")),
                        ("references", models.JSONField(default=dict, editable=False)),
                        ("note", contracts.core.fields.MessageField(null=True, verbose_name="remark on the transfer")),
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
                            "party",
                            models.ForeignKey(
                                null=True,
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="transfers",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "incoming transfer",
                        "verbose_name_plural": "incoming transfers",
                    },
                ),
                migrations.AddField(
                    model_name="entry",
                    name="transfer",
                    field=models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="ledger.transfer",
                        verbose_name="incoming transfer",
                    ),
                ),
                migrations.CreateModel(
                    name="WriteOff",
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
                        ("reason", models.CharField(max_length=300, verbose_name="reason")),
                        (
                            "amount",
                            models.BigIntegerField(
                                validators=[
                                    django.core.validators.MinValueValidator(1),
                                    django.core.validators.MaxValueValidator(999999999999),
                                ],
                                verbose_name="amount",
                            ),
                        ),
                        (
                            "is_bank_fee",
                            models.BooleanField(
                                default=False,
                                help_text="The payer bears the fee (約款35(1)イ), so a shortfall stays owed unless you waive it.",
                                verbose_name="a bank fee that we choose to bear",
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
                            "entry",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.PROTECT,
                                related_name="+",
                                to="ledger.entry",
                                verbose_name="debt",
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
                        "verbose_name": "write-off",
                        "verbose_name_plural": "write-offs",
                        "abstract": False,
                    },
                ),
                migrations.AddConstraint(
                    model_name="bankaccount",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_bankaccount_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="damage",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_damage_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="directcollection",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_directcollection_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="knownpayer",
                    constraint=models.UniqueConstraint(fields=("key", "party"), name="payer_remembered_once"),
                ),
                migrations.AddConstraint(
                    model_name="manualcharge",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_manualcharge_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="payoutbatch",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_payoutbatch_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="payoutbatch",
                    constraint=models.UniqueConstraint(
                        condition=models.Q(("state", "pending")), fields=("state",), name="one_batch_waits"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="payout",
                    constraint=models.UniqueConstraint(
                        fields=("batch", "account", "is_refund"), name="paid_once_a_batch"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="payout",
                    constraint=models.CheckConstraint(condition=models.Q(("amount__gt", 0)), name="payout_is_positive"),
                ),
                migrations.AddConstraint(
                    model_name="penalty",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_penalty_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="posting",
                    constraint=models.UniqueConstraint(fields=("entry", "account"), name="one_posting_an_account"),
                ),
                migrations.AddConstraint(
                    model_name="reminder",
                    constraint=models.UniqueConstraint(
                        fields=("entry", "due_date", "stage"), name="debt_reminded_once"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="reversal",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_reversal_second_person",
                    ),
                ),
                migrations.AddConstraint(
                    model_name="transfer",
                    constraint=models.CheckConstraint(
                        condition=models.Q(("amount__gt", 0)), name="transfer_is_positive"
                    ),
                ),
                migrations.AddConstraint(
                    model_name="writeoff",
                    constraint=models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            models.Q(
                                ("decided_by__isnull", False),
                                models.Q(("decided_by", models.F("requested_by")), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="ledger_writeoff_second_person",
                    ),
                ),
            ]
        )
    ]
