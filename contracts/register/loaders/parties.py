"""Files of parties and of contracts."""

from datetime import date

from django.core.exceptions import ValidationError

from contracts.core import changes
from contracts.files import cells
from contracts.files.layouts import Column, Layout
from contracts.files.tables import YES_OR_NO, Choices, Row, Unique
from contracts.imports.bulk import Upsert, batches, optional_columns
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders import lookups
from contracts.register.models import BalancingGroup, Contract, Party
from contracts.register.services import end_contract
from contracts.terms.messages import phrase, say, verbatim

CONTRACT_KINDS = Choices(
    {
        kind.value: [name, f"{name}契約"]
        for kind, name in {
            Contract.Kind.SUPPLY: "接続供給",
            Contract.Kind.TRANSFER: "振替供給",
            Contract.Kind.GENERATION: "発電量調整供給",
            Contract.Kind.INTERCONNECTION: "系統連系受電",
            Contract.Kind.DEMAND_RESPONSE: "需要抑制量調整供給",
            Contract.Kind.RESERVE: "余力活用",
            Contract.Kind.CHANGE_LEVY: "変更賦課金",
            Contract.Kind.STUDY: "接続検討",
        }.items()
    }
)


def store_parties(loading: Loading) -> int:
    upsert, known = Upsert(loading, Party, key=["code"]), lookups.parties()
    optional = optional_columns(
        loading,
        {
            "kana_name": Row.optional_text,
            "address": Row.optional_text,
            "registration_number": lambda row, name: cells.plain(row.raw(name)).upper().replace("-", ""),
            "email": lambda row, name: cells.plain(row.raw(name)),
        },
    )
    for rows in batches(loading.table):
        upsert.write(
            [(r, {"code": known.spelling(r.code("code")), "name": r.text("name"), **optional(r)}) for r in rows]
        )
    return upsert.rows


def store_contracts(loading: Loading) -> int:
    upsert, parties, known = Upsert(loading, Contract, key=["number"]), lookups.parties(), lookups.contracts()
    optional = optional_columns(
        loading,
        {
            "end_date": Row.optional_date,
            "is_self_wheeling": lambda row, name: row.has(name) and row.choice(name, YES_OR_NO),
        },
    )
    changed, named_groups, one_group = [], [], Unique("group")
    for rows in batches(loading.table):
        entries = []
        for row in rows:
            number = known.spelling(row.code("number"))
            values = {
                "number": number,
                "party_id": parties.get(row, "party").pk,
                "kind": row.choice("kind", CONTRACT_KINDS),
                "start_date": row.date("start_date"),
                **optional(row),
            }
            _check_contract(row, Contract(**values), known.find(number))
            entries.append((row, values))
            codes = cells.plain(row.raw("group")).upper().split()
            if "group" in loading.table.positions and one_group.is_new(row, number, codes):
                named_groups.append((row, number, codes))
        changed += upsert.write(entries)
    _store_groups(loading, named_groups)
    for values in changed:
        if (
            values.get("end_date")
            and (before := known.find(values["number"]))
            and before.end_date != values["end_date"]
        ):
            end_contract(Contract.objects.get(pk=before.pk), end_date=values["end_date"])
    changes.record([values["number"] for values in changed], date.min)
    return upsert.rows


def _check_contract(row: Row, given: Contract, stored: Contract | None) -> None:
    end_date = given.end_date if not stored or "end_date" in row.table.positions else stored.end_date
    if end_date and end_date <= given.start_date:
        raise row.refuse(
            "end_date" if given.end_date else "start_date", say("The end date must come after the start date.")
        )
    if stored and stored.kind != given.kind and (stored.supply_terms.exists() or stored.receiving_terms.exists()):
        raise row.refuse("kind", say("A contract that has points cannot change its kind."))
    if stored and stored.party_id != given.party_id and stored.has_issued_documents():
        raise row.refuse(
            "party", say("A contract that has been billed passes to another party only by application (約款52).")
        )


def _store_groups(loading: Loading, named: list[tuple[Row, str, list[str]]]) -> None:
    """A new code for a contract's only group renames it. No group is removed, since plans and bills refer to it."""
    contracts, known = lookups.contracts(), lookups.groups()
    held: dict[int, list[BalancingGroup]] = {}
    for each in BalancingGroup.objects.all():
        held.setdefault(each.contract_id, []).append(each)
    for row, number, codes in named:
        contract = contracts.find(number)
        assert contract
        left = [group for group in held.get(contract.pk, []) if group.code.upper() not in codes]
        for code in codes:
            if group := known.find(code):
                if group.contract_id != contract.pk:
                    raise row.refuse("group", say("The group belongs to another contract."))
                continue
            is_renamed = len(codes) == len(left) == len(held.get(contract.pk, [])) == 1
            group = left.pop() if is_renamed else BalancingGroup(contract=contract)
            group.code, group.loaded_file = code, loading.record
            try:
                group.clean_fields(exclude=["contract"])
            except ValidationError as error:
                raise row.refuse("group", verbatim(error.messages[0])) from None
            group.save()
            known.add(code, group)
        for group in left:
            loading.warn(
                say(
                    "Contract %(number)s keeps group %(code)s, which the file leaves out.",
                    number=number,
                    code=group.code,
                )
            )


PARTIES = Loader(
    kind="parties",
    label=phrase("file.parties", "Parties"),
    order=Order.PARTIES,
    store=store_parties,
    layout=Layout(
        Column("code", "事業者コード", ("party_code", "party")),
        Column("name", "名称", ("事業者名", "事業者名称", "party_name")),
        Column("kana_name", "名称カナ", ("カナ", "フリガナ", "カナ名称"), required=False),
        Column("address", "住所", ("所在地",), required=False),
        Column("registration_number", "登録番号", required=False),
        Column("email", "メールアドレス", ("メール",), required=False),
    ),
    example=[["49993", "架空でんき株式会社", "カクウデンキ(カ", "東京都架空区見本1-2-3"]],
)
CONTRACTS = Loader(
    kind="contracts",
    label=phrase("file.contracts", "Contracts"),
    order=Order.CONTRACTS,
    store=store_contracts,
    layout=Layout(
        Column("number", "契約番号", ("contract_number", "contract")),
        Column("party", "事業者コード", ("party_code",)),
        Column("kind", "契約種別", ("contract_kind", "contract_type", "type")),
        Column("group", "BGコード", ("bg_code", "group_code", "balancing_group"), required=False),
        Column("start_date", "開始日", ("契約開始日", "start")),
        Column("end_date", "消滅日", required=False),
        Column("is_self_wheeling", "自己託送", ("self_wheeling",), required=False),
    ),
    example=[
        ["EX-001", "49993", "接続供給", "LX993", date(2025, 4, 1)],
        ["EX-002", "49993", "発電量調整供給", "GX993", date(2025, 4, 1)],
    ],
)
