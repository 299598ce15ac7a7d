"""Visits an installed demo as a client would. Arguments: the `takuso` command, and the site's URL."""

import json
import re
import subprocess
import sys
import time
from urllib.request import ProxyHandler, Request, build_opener

takuso, site = sys.argv[1:]
FIRST_BILLED = """
from settlement.billing.models import Invoice
print(Invoice.objects.exclude(number=None).first().contract.party.code)
"""


def run(*arguments):
    return subprocess.check_output([takuso, *arguments], text=True).strip()


def get(path, **headers):
    with build_opener(ProxyHandler({})).open(Request(site + path, headers=headers), timeout=60) as reply:
        return reply.read()


bearer = {"Authorization": "Bearer " + run("token", run("shell", "-v0", "-c", FIRST_BILLED))}
for _ in range(60):
    try:
        get("/health/")
        break
    except OSError:
        time.sleep(1)

for path, japanese in [("/sign-in/", "はじめてご利用の方"), ("/admin/login/", "ログイン")]:
    page = get(path).decode()
    assert japanese in page, f"{path} is not in Japanese"
    files = re.findall(r'"(/static/[^"]+)"', page)
    assert files and all(map(get, files)), f"{path} lacks its styles"

number = json.loads(get("/api/v1/invoices/", **bearer))["results"][0]["number"]
assert get(f"/api/v1/invoices/{number}/pdf/", **bearer).startswith(b"%PDF")
