from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.views.decorators.cache import never_cache

from portal import health


@never_cache
def show(request: HttpRequest) -> JsonResponse:
    report = health.report()
    is_well = health.FAILED not in report.values()
    return JsonResponse({"status": health.OK if is_well else health.FAILED, **report}, status=200 if is_well else 503)


urlpatterns = [path("health/", show, name="health")]
