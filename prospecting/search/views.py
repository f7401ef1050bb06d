from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from measurements.models import Tower
from prospecting.search.finding import search
from windsite import pages
from windsite.accounts.current import SignedInRequest
from windsite.names import LONGEST_QUERY


@require_safe
def results(request: SignedInRequest) -> HttpResponse:
    query, workspace = request.GET.get("q", "")[:LONGEST_QUERY].strip(), pages.workspace(request, Tower)
    return render(request, "prospecting/search.html", {"sought": query, **search(request.user, query, workspace.pk)})


urlpatterns = [path("search/", results, name="search")]
