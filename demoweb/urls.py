from django.urls import include, path
from django.views.i18n import set_language

from demoweb.api import health
from demoweb.api.errors import not_found
from demoweb.api.routes import api

urlpatterns = [
    path("", include("demoweb.runs.urls")),
    path("", include("demoweb.accounts.urls")),
    path("datasets/", include("demoweb.datasets.urls")),
    path("microdata/", include("demoweb.microdata.urls")),
    path("reports/", include("demoweb.reports.urls")),
    path("bundles/", include("demoweb.bundles.urls")),
    path("", include("demoweb.reviews.urls")),
    path("", include("demoweb.operations.urls")),
    path("", include("demoweb.workshops.urls")),
    path("language/", set_language, name="set-language"),
    path("healthz", health.healthz, name="healthz"),
    path("api/v1/", api.urls),
]

handler404 = not_found
