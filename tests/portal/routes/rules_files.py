from contracts.core.models import User
from contracts.imports.models import Upload
from contracts.imports.uploads import uploading_roles
from tests.portal.routes.rule import STAFF, Rule


def an_upload(party):
    sender = User.objects.get_or_create(username="uploader")[0]
    return {"pk": Upload.objects.create(names="parties.csv", uploaded_by=sender).pk}


RULES = {
    "admin:imports_upload_example": Rule(STAFF, lambda party: {"kind": "parties", "format": "csv"}, owned=False),
    "admin:imports_upload_decide": Rule(uploading_roles(), an_upload, method="post", owned=False),
}
