from django.urls import path

from demoweb.workshops.views import joining, learning, training

app_name = "workshops"
urlpatterns = [
    path("join/", joining.join, name="join"),
    path("lessons/", learning.index, name="lessons"),
    path("lessons/work.zip", joining.work, name="work"),
    path("lessons/<slug:lesson_id>/", learning.lesson_page, name="lesson"),
    path("lessons/<slug:lesson_id>/<slug:step_id>/", learning.step_page, name="step"),
    path("workshops/", training.index, name="index"),
    path("workshops/trainers/", training.appoint, name="appoint"),
    path("workshops/<uuid:workshop_id>/", training.board, name="board"),
    path("workshops/<uuid:workshop_id>/live/", training.live, name="live"),
    path("workshops/<uuid:workshop_id>/poster/", training.poster, name="poster"),
    path("workshops/<uuid:workshop_id>/clear/", training.clear, name="clear"),
    path(
        "workshops/<uuid:workshop_id>/<uuid:participant_id>/",
        training.participant_page,
        name="participant",
    ),
]
