from django.urls import path
from django.utils.translation import gettext_lazy as _

from portal.menu import MenuItem
from portal.pages.applications import files, views

MENU = [MenuItem(_("Applications"), "applications", 10)]

urlpatterns = [
    path("applications/", views.application_list, name="applications"),
    path("applications/new/", views.kinds, name="application-kinds"),
    path("applications/new/<slug:kind>/", views.new, name="application-new"),
    path("applications/<int:pk>/", views.detail, name="application"),
    path("applications/<int:pk>/edit/", views.edit, name="application-edit"),
    path("applications/<int:pk>/act/", views.act, name="application-act"),
    path("applications/<int:pk>/document/", views.pdf, name="application-document"),
    path("applications/<int:pk>/attachments/<int:attachment>/", views.download, name="application-attachment"),
    path("applications/files/", files.upload, name="application-files"),
    path("applications/files/<int:pk>/", files.preview, name="application-file"),
    path("applications/files/<slug:kind>.<slug:format>", files.template, name="application-template"),
]
