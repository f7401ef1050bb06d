import sys
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core import exceptions
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.fields import get_error_detail
from rest_framework.response import Response
from rest_framework.views import exception_handler

from windsite.outages import outage_of

FAULT = "Windsite met a fault. The server's log has the details."


def as_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """A model's own refusal is bad input, like a serializer's."""
    if isinstance(error, exceptions.ValidationError):
        detail = get_error_detail(error)
        error = ValidationError(detail if isinstance(detail, dict) else {"non_field_errors": detail})
    elif isinstance(error, exceptions.RequestDataTooBig | exceptions.TooManyFilesSent | exceptions.TooManyFieldsSent):
        error = ValidationError({"non_field_errors": ["The request holds too much. Send it in parts."]})
    elif isinstance(error, RecursionError) and context["request"].content_type.startswith("application/json"):
        error = ParseError("The JSON is nested too deeply.")
    return exception_handler(error, context)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django takes a session that could not be saved for a bad request, whatever the cause."""
    return server_error(request) if outage_of(exception) else defaults.bad_request(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this for any error that nothing caught, in a view or in middleware. It must not use the database."""
    outage = outage_of(sys.exception())
    status, headers = (outage.status, {"Retry-After": "30"}) if outage else (500, {})
    if request.path_info.startswith("/api/") or "HX-Request" in request.headers or not request.accepts("text/html"):
        return JsonResponse({"detail": str(outage or FAULT)}, status=status, headers=headers)
    if outage:
        page = render_to_string("problem.html", {"title": outage.title, "text": outage.advice})
    else:
        page = render_to_string("500.html")
    return HttpResponse(page, status=status, headers=headers)


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"detail": "There is no such route. /api/v1/docs/ lists them."}, status=404)
