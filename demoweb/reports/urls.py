from django.urls import path

from demoweb.reports import composing, views

app_name = "reports"
urlpatterns = [
    path("", views.index, name="index"),
    path("runs/", composing.choose, name="choose"),
    path("new/", composing.new, name="new"),
    path("letterhead/", views.letterhead, name="letterhead"),
    path("<uuid:report_id>/", views.detail, name="detail"),
    path("<uuid:report_id>/progress/", views.progress, name="progress"),
    path("<uuid:report_id>/cancel/", views.cancel, name="cancel"),
    path("<uuid:report_id>/again/", composing.again, name="again"),
    path("<uuid:report_id>/file/", views.download, name="download"),
]
