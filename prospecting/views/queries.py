"""What a page was narrowed to, for the links and forms that lead on from it and back."""

from django.http import HttpRequest
from django.utils.http import urlencode

from prospecting.forms.ranking import PREFIX


def narrowing(request: HttpRequest, weights: bool = False) -> dict[str, str]:
    """The region or the area in its query, and if asked the weights that are being tried."""
    given = request.GET.dict().items()
    return {k: v for k, v in given if v and (k in ("region", "area") or (weights and k.startswith(PREFIX)))}


def kept_query(request: HttpRequest, weights: bool = False) -> str:
    """To put after a path."""
    return f"?{urlencode(kept)}" if (kept := narrowing(request, weights)) else ""
