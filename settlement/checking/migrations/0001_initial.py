import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import contracts.core.clock
import contracts.core.fields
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
                    name="BillCheck",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("name", models.TextField(verbose_name="file name")),
                        (
                            "checked_at",
                            models.DateTimeField(default=contracts.core.clock.now, verbose_name="Checked at"),
                        ),
                        ("warnings", models.JSONField(default=list)),
                        ("rows", models.IntegerField(verbose_name="rows")),
                        ("differing", models.IntegerField(verbose_name="Rows that differ")),
                        ("unchecked", models.IntegerField(verbose_name="Could not be checked")),
                        ("never_billed", models.IntegerField(verbose_name="Never billed")),
                        ("overbilled", models.BigIntegerField(verbose_name="Billed too much")),
                        ("underbilled", models.BigIntegerField(verbose_name="Billed too little")),
                        (
                            "checked_by",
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
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="register.party",
                                verbose_name="party",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "bill check",
                        "verbose_name_plural": "bill checks",
                    },
                ),
                migrations.CreateModel(
                    name="CheckedAmount",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                            ),
                        ),
                        ("subject", models.CharField(max_length=22)),
                        ("first_date", models.DateField()),
                        ("last_date", models.DateField()),
                        ("billed", models.BigIntegerField()),
                        ("expected", models.BigIntegerField(null=True)),
                        ("difference", models.BigIntegerField(null=True)),
                        ("cause", contracts.core.fields.MessageField(null=True)),
                        ("row_number", models.IntegerField(null=True)),
                        ("working", models.JSONField(default=list)),
                        (
                            "bill_check",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="amounts",
                                to="checking.billcheck",
                            ),
                        ),
                    ],
                ),
            ]
        )
    ]
