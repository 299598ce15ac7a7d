"""Journeys drive the system's Chromium against a live server. Ask for `page`, and for `sign_in` to act as someone."""

import os
import shutil
from pathlib import Path

import pytest
from django.urls import reverse

from tests.factories import PASSWORD


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="module")
def browser():
    """One for each module: Playwright's event loop would otherwise stay running under unrelated tests."""
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        give_up("The journeys need `chromium` on the PATH.")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        give_up("The journeys need Playwright: install requirements-dev.txt.")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Django mistakes that loop for async code, and would refuse the test's own queries.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser, live_server, transactional_db):
    """A Japanese desktop browser. Paths are relative to the server, and a script error or a 500 fails the test."""
    context = browser.new_context(base_url=live_server.url, locale="ja-JP", viewport={"width": 1360, "height": 900})
    context.set_default_timeout(20_000)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("response", lambda response: response.status >= 500 and faults.append(response.url))
    yield page
    context.close()
    assert not faults


@pytest.fixture
def sign_in(page):
    """Sign in through the form as a user from `tests.factories`, in place of whoever was signed in."""

    def sign_in(user):
        page.context.clear_cookies()
        page.goto(reverse("admin:index") if user.is_staff else reverse("login"))
        page.fill("[name=username]", user.get_username())
        page.fill("[name=password]", PASSWORD)
        with page.expect_navigation():
            page.press("[name=password]", "Enter")
        return page

    return sign_in
