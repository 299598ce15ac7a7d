from django.urls import reverse

from settlement.works.models import Project
from tests import applications_factories as apply
from tests import factories as make
from tests import works_factories as works
from tests.billing_helpers import documents


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_an_estimate_is_agreed_and_the_works_are_started_and_settled(page, sign_in):
    project = works.estimated()
    sign_in(apply.editor(make.party())).goto(project.get_absolute_url())
    press(page, "見積りに合意する")
    assert page.get_by_role("link", name=documents()[0].number).is_visible()

    sign_in(apply.official("reviewer")).goto(reverse("admin:works_project_change", args=[project.pk]))
    page.get_by_label("入金前に着工する理由").fill("官公庁のため後払い")
    press(page, "着工する")
    press(page, "精算を起案する")
    assert not page.locator("[name=labour_cost]").is_visible()
    page.fill("[name=overhead_m]", "１，５００")
    press(page, "確認へ進む")
    assert page.get_by_text("1,760,000円").first.is_visible()  # 500 m x 3,520
    assert Project.objects.get().state == "started"
