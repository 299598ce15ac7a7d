from contracts.core import clock
from contracts.terms.calendar import DAY
from tests import balancing_factories as b
from tests import factories as make


def test_a_retailer_sends_a_plan_is_warned_and_puts_it_right(page, sign_in):
    day = clock.today() + 3 * DAY
    retail, generator = b.group(), b.group("GA001", "generation", of=make.party("40023"))
    b.plan(generator, 90, first=day, end=day + DAY, sale={"LA001": 90})
    sign_in(make.member())
    page.get_by_role("link", name="計画・インバランス").click()
    page.get_by_role("link", name="計画と提出期限").click()
    page.get_by_role("link", name=f"{day:%Y/%m/%d}", exact=True).click()
    for kwh, warnings in ((100, 1), (90, 0)):
        page.get_by_role("link", name="計画を提出する").click()
        page.fill("[name=form-0-values]", str(kwh))
        page.select_option("[name=form-1-item]", label="調達計画")
        page.fill("[name=form-1-code]", "GA001")
        page.fill("[name=form-1-values]", "\t".join([str(kwh)] * 48))
        page.get_by_role("button", name="計画を提出する").click()
        page.get_by_text("計画を受け付けました。").wait_for()
        assert page.get_by_text("相手側の値と一致しません").count() == warnings
    assert retail.plans.count() == 2
