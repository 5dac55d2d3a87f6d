from django.urls import path

from demoweb.reviews import bin_views, views

THING = "bin/<slug:kind>/<uuid:thing_id>/"

app_name = "reviews"
urlpatterns = [
    path("reviews/", views.index, name="index"),
    path("reviews/<uuid:run_id>/", views.review, name="review"),
    path("bin/", bin_views.index, name="bin"),
    path(THING, bin_views.delete, name="delete"),
    path(f"{THING}restore/", bin_views.restore, name="restore"),
    path(f"{THING}purge/", bin_views.purge, name="purge"),
]
