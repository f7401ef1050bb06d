"""The answers to `forms.js`, which sends each form itself so that a failure leaves the page as it is."""

import json
from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.urls import reverse

from windsite.edits.merging import Seen

HEADER = "Sent-By-Script"
# The id of the user for whom the page was drawn.
USER = "Page-Of-User"


def by_script(request: HttpRequest) -> bool:
    return HEADER in request.headers


def refusal(text: str, seen: Seen | None = None) -> JsonResponse:
    """The form stays as it is, and shows this. It takes `seen` in the place of its own."""
    return JsonResponse({"detail": text, **({"seen": json.dumps(seen.digests)} if seen else {})}, status=422)


def middleware(get_response: Callable[[HttpRequest], HttpResponseBase]) -> Callable[[HttpRequest], HttpResponseBase]:
    """A redirect becomes a 204 with its `Location`: `fetch` would follow it, and use up the next page's messages."""

    def respond(request: HttpRequest) -> HttpResponseBase:
        if request.method not in ("GET", "HEAD") and request.headers.get(USER, str(request.user.pk)) != str(
            request.user.pk
        ):
            return _lapsed()
        response = get_response(request)
        if not by_script(request):
            return response
        to_sign_in = response.get("Location", "").startswith(f"{reverse('sign-in')}?")
        if not request.user.is_authenticated and (to_sign_in or response.status_code == 403):
            return _lapsed()
        if response.status_code != 302:
            return response
        if errors := _errors(request):
            return refusal(errors)
        response.status_code = 204
        return response

    return respond


def _lapsed() -> JsonResponse:
    return JsonResponse({"detail": "Your sign-in has lapsed."}, status=401)


def _errors(request: HttpRequest) -> str:
    """A view may refuse with a message and a redirect, which would lose what was typed."""
    waiting = messages.get_messages(request)
    errors = [str(message) for message in waiting if message.level == messages.ERROR]
    waiting.used = bool(errors)  # type: ignore[union-attr]
    return " ".join(errors)
