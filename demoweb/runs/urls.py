from django.urls import path

from demoweb.runs.views import (
    comparing,
    downloads,
    methods,
    overview,
    populations,
    results,
    runs,
    selection,
)

app_name = "runs"
urlpatterns = [
    path("", methods.index, name="methods"),
    path("methods/<slug:method_id>/", methods.new_run, name="new"),
    path("methods/<slug:method_id>/help/", methods.help_page, name="help"),
    path("methods/<slug:method_id>/<slug:role>/make/", populations.make, name="make"),
    path("methods/<slug:method_id>/example/", methods.example, name="example"),
    path("methods/<slug:method_id>/<slug:role>.<slug:suffix>", methods.blank_table, name="blank"),
    path("runs/", runs.history, name="history"),
    path("compare/", comparing.compare, name="compare"),
    path("compare/comparison.csv", comparing.download, name="comparison"),
    path("runs/<uuid:run_id>/groups/", overview.groups, name="groups"),
    path("runs/<uuid:run_id>/ranking.csv", overview.download, name="ranking"),
    path("runs/<uuid:run_id>/", results.detail, name="detail"),
    path("runs/<uuid:run_id>/progress/", runs.progress, name="progress"),
    path("runs/<uuid:run_id>/cancel/", runs.cancel, name="cancel"),
    path("runs/<uuid:run_id>/choose/", selection.choose, name="choose"),
    path("runs/<uuid:run_id>/again/", runs.again, name="again"),
    path("runs/<uuid:run_id>/result.<slug:name>", downloads.download, name="download"),
]
