from django.urls import path

from demoweb.operations import views

app_name = "operations"
urlpatterns = [path("status/", views.status, name="status")]
