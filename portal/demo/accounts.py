"""Companies that wait to be verified, and the main retailer's colleagues, token and notices."""

from datetime import timedelta

from contracts.core import clock
from contracts.core.models import User
from contracts.core.roles import Role
from contracts.register.models import Member, Notice
from portal.accounts import members, sign_ups, tokens
from portal.accounts.models import SignUp
from portal.demo.stage import Demo

ORDER = 95


def finish(demo: Demo) -> None:
    administrator = demo.member(demo.retailer)
    for name, desk, access in [
        ("keiri", "経理部", Member.Access.VIEWER),
        ("jukyu", "需給管理部", Member.Access.EDITOR),
    ]:
        user = User.objects.create_user(f"{name}@kakuu.example", f"{name}@kakuu.example", last_name=desk)
        Member.objects.create(user=user, party=demo.retailer, access=access)
    members.invite(demo.retailer, "eigyo@kakuu.example", Member.Access.EDITOR, by=administrator)
    tokens.make(demo.retailer, name="会計システム連携", by=administrator)

    _sign_up("架空グリーン電力株式会社", "40913", "green")
    _sign_up("架空ソーラー合同会社", "", "solar")
    doubtful = _sign_up("架空でんき販売", demo.retailer.code, "denki")
    sign_ups.decline(doubtful, reason="事業者コードが別の会社のものです。", by=demo.staff[Role.REVIEWER])

    past = Notice.objects.filter(created_at__lt=clock.now() - timedelta(days=7))
    past.update(read_at=clock.now(), mailed_at=clock.now())


def _sign_up(name: str, code: str, domain: str) -> SignUp:
    return SignUp.objects.create(
        name=name,
        code=code,
        address="東京都架空区見本町2丁目2番2号",
        contact_name="電力事業部 託送担当",
        telephone="03-0000-0000",
        email=f"takuso@{domain}.example",
    )
