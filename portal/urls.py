from django.contrib import admin
from django.urls import include, path

from portal.discovery import collect

admin.autodiscover()

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", include((collect("portal.api", "urlpatterns"), "api"))),
    path("i18n/", include("django.conf.urls.i18n")),
    *collect("portal.pages", "urlpatterns"),
]

handler400 = "portal.errors.bad_request"
handler403 = "portal.errors.forbidden"
handler404 = "portal.errors.not_found"
handler500 = "portal.errors.failed"
