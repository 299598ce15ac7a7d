import contracts.core.clock
import contracts.core.fields
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("register", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="BillCheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField(verbose_name="file name")),
                ("checked_at", models.DateTimeField(default=contracts.core.clock.now)),
                ("warnings", models.JSONField(default=list)),
                ("rows", models.IntegerField()),
                ("differing", models.IntegerField()),
                ("unchecked", models.IntegerField()),
                ("never_billed", models.IntegerField()),
                ("overbilled", models.BigIntegerField()),
                ("underbilled", models.BigIntegerField()),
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
        ),
        migrations.CreateModel(
            name="CheckedAmount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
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
                        on_delete=django.db.models.deletion.CASCADE, related_name="amounts", to="checking.billcheck"
                    ),
                ),
            ],
        ),
    ]
