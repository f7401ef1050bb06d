"""Routes that answer with a file."""

import re
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.renderers import JSONRenderer

# A row is often named for the file that it came from, and a download for the row.
_INNER_SUFFIXES = re.compile(r"(?i)(?:\.(?:tiff?|asc|grd|dem|txt|csv|(?:geo)?json|km[lz]|wrg|html|zip|gz))+(?=\.\w+$)")


class AnyAccepted(BaseContentNegotiation):
    """The file is sent whatever the client says that it accepts, and a refusal is JSON."""

    def select_parser(self, request: Any, parsers: Any) -> Any:
        return parsers[0]

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return JSONRenderer(), JSONRenderer.media_type


def file_of(media_type: str) -> dict[Any, Any]:
    """Its `responses` in the schema."""
    return {(200, media_type): OpenApiTypes.STR if media_type.startswith("text/") else OpenApiTypes.BINARY}


def download(content: bytes | str, media_type: str, name: str) -> HttpResponse:
    name = _INNER_SUFFIXES.sub("", name)
    name = "".join(letter if letter.isalnum() or letter in " .-_" else "-" for letter in name)[-120:].lstrip(". ")
    if media_type.startswith("text/"):
        media_type += "; charset=utf-8"
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type=media_type, headers=headers)
