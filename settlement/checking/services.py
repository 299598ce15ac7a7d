from collections.abc import Sequence

import msgspec
from django.db import transaction

from contracts.core.models import User
from contracts.files.sources import File
from contracts.register.models import Contract
from contracts.register.scope import membership, visible
from settlement.checking.billed import read_billed
from settlement.checking.comparing import Finding, compare
from settlement.checking.models import BillCheck, CheckedAmount

MOST_ROWS_ON_THE_PAGE = 5000


def check_bill(file: File, *, by: User, whole: bool = False) -> BillCheck:
    """Compare a file with the facts that this user may see, and keep the result."""
    rows = read_billed(file, most_rows=MOST_ROWS_ON_THE_PAGE)
    contract_ids = list(visible(by, Contract.objects.all()).values_list("pk", flat=True))
    comparison, member = compare(rows, contract_ids=contract_ids, whole=whole), membership(by)
    with transaction.atomic():
        check = BillCheck.objects.create(
            party=member.party if member and not by.is_staff else None,
            name=file.name,
            checked_by=by,
            warnings=msgspec.to_builtins(comparison.warnings),
            **totals(comparison.findings),
        )
        CheckedAmount.objects.bulk_create(
            (
                CheckedAmount(bill_check=check, difference=finding.difference, **msgspec.structs.asdict(finding))
                for finding in comparison.findings
            ),
            batch_size=500,
        )
    return check


def totals(findings: Sequence[Finding]) -> dict[str, int]:
    rows = [finding for finding in findings if finding.row_number]
    differences = [finding.difference or 0 for finding in findings]
    return {
        "rows": len(rows),
        "differing": sum(bool(finding.difference) for finding in rows),
        "unchecked": sum(finding.expected is None for finding in rows),
        "never_billed": len(findings) - len(rows),
        "overbilled": sum(amount for amount in differences if amount > 0),
        "underbilled": -sum(amount for amount in differences if amount < 0),
    }
