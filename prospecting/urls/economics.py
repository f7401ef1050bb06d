from django.urls import path

from prospecting.views import economics

urlpatterns = [
    path("economics/", economics.index, name="economics"),
    path("economics/costs/edit/", economics.edit, {"part": "costs"}, name="costs-edit"),
    path("economics/utility/edit/", economics.edit, {"part": "utility"}, name="utility-edit"),
    path("economics/load/new/", economics.new_load, name="load-new"),
    path("economics/load/delete/", economics.remove_load, name="load-remove"),
    path("economics/complement/", economics.complement, name="complement"),
]
