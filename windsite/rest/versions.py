"""`ETag` and `If-Match` on what can be edited.

A tag has two parts: a hash of what a client can change, and one of the whole answer. `If-Match` compares the first
alone, so that a worker's progress does not make a client's copy stale.
"""

import hashlib
import json
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils.http import parse_etags
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.response import Response

from windsite.edits.turns import hold_still


class Stale(APIException):
    status_code = 412
    default_detail = "Someone else has changed this since you read it. Nothing was saved. Read it again."


def editable(serializer: Any, also: Collection[str] = ()) -> dict[str, Any]:
    """`also` names the read-only keys that stand for something that a client can change."""
    fields = serializer.fields
    return {name: value for name, value in serializer.data.items() if name in also or not fields[name].read_only}


def versioned(response: Response, values: Any = None) -> Response:
    """Tags an answer. `values` are those that a client can change, by default all of it."""
    version = _version(response.data if values is None else values)

    def tag(rendered: Any) -> None:
        rendered["ETag"] = f'"{version}.{hashlib.sha256(rendered.content).hexdigest()[:16]}"'

    response.add_post_render_callback(tag)
    return response


@contextmanager
def if_unchanged(request: Request, workspace: UUID | None, current: Callable[[], Any]) -> Iterator[None]:
    """The sender's turn to write. It is refused if `If-Match` names a version other than that of `current()`."""
    with transaction.atomic():
        if workspace:
            hold_still(workspace)
        if (header := request.headers.get("If-Match")) is not None:
            # A proxy that compresses marks each tag as weak.
            named = {tag.removeprefix("W/").strip('"').partition(".")[0] for tag in parse_etags(header)}
            if not named & {"*", _version(current())}:
                raise Stale
        yield


def _version(values: Any) -> str:
    """A number that was sent as 7 is read back as 7.0."""
    text = json.dumps(values, default=str)
    return hashlib.sha256(json.dumps(json.loads(text, parse_int=float), sort_keys=True).encode()).hexdigest()[:16]
