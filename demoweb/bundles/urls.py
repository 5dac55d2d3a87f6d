from django.urls import path

from demoweb.bundles import views

app_name = "bundles"
urlpatterns = [
    path("", views.index, name="index"),
    path("<uuid:bundle_id>/", views.detail, name="detail"),
    path("of/<uuid:run_id>/", views.of_run, name="of-run"),
    path("of/<uuid:run_id>.zip", views.download, name="download"),
]
