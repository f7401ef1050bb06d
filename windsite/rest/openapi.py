"""What the schema says of every route: its refusals, and its examples."""

import json
from importlib.resources import files
from typing import Any

_DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
_REASONS = {"$ref": "#/components/schemas/Reasons"}
_SHAPES = {
    "Refusal": _DETAIL,
    "Reasons": {
        "description": "Sentences. A field that has parts has the reasons of each, by name or by number.",
        "anyOf": [
            {"type": "string"},
            {"type": "array", "items": _REASONS},
            {"type": "object", "additionalProperties": _REASONS},
        ],
    },
    "BadInput": {
        "description": "The reasons under each field's name, or under `detail` or `non_field_errors`.",
        "type": "object",
        "additionalProperties": _REASONS,
    },
    "PlotlyFigure": {
        "description": "As Plotly.newPlot takes it. Plotly's own schema describes the traces and the layout.",
        "type": "object",
        "properties": {
            "data": {"type": "array", "items": {"type": "object", "properties": {"type": {"type": "string"}}}},
            "layout": {"type": "object"},
        },
        "required": ["data", "layout"],
    },
}
_REFUSALS = {
    "400": ("BadInput", "Bad input, or data that cannot support the result.", {"name": ["This field is required."]}),
    "401": ("NoToken", "No token, or an unknown one.", {"detail": "This token is unknown or was revoked."}),
    "403": (
        "Forbidden",
        "The role is too weak, or the token may only read.",
        {"detail": "Your role does not let you change sites. Ask an owner."},
    ),
    "404": (
        "NotFound",
        "No such row, page or format, or another workspace's row.",
        {"detail": "There is no such site in your workspaces."},
    ),
    "406": (
        "NotAcceptable",
        "It has no form that `Accept` allows.",
        {"detail": "Could not satisfy the request Accept header."},
    ),
    "409": (
        "Conflict",
        "The site has left `from_stage`; or this `Idempotency-Key` was used, and its answer cannot be given again.",
        {"detail": "This had been saved already, and was not saved a second time."},
    ),
    "412": (
        "Stale",
        "`If-Match` names a version that someone has changed since. Nothing was saved.",
        {"detail": "Someone else has changed this since you read it. Nothing was saved. Read it again."},
    ),
    "415": (
        "UnsupportedBody",
        "The body is of a type that it does not take.",
        {"detail": 'Unsupported media type "text/plain" in request.'},
    ),
    "429": (
        "OverLimit",
        "The user has made too many requests, or has too many jobs waiting. Nothing was changed.",
        {"detail": "You are over the limit of 30,000 requests a minute. Nothing was changed. Try again in 1 s."},
    ),
}
_ONLY_FOR = {"409": ("post",), "412": ("put", "patch", "delete"), "415": ("post", "put", "patch", "delete")}
_ONCE = ("Idempotency-Key", "Any text of your own. The same request with the same key is done once.")
_IF_MATCH = ("If-Match", "The `ETag` that you read. If someone has changed this since: 412.")
_HEADERS = {"post": _ONCE, "put": _IF_MATCH, "patch": _IF_MATCH}
_RETRY_AFTER = {"description": "The seconds to wait before sending it again.", "schema": {"type": "integer"}}


def complete(result: dict[str, Any], **unused: Any) -> dict[str, Any]:
    """A hook of drf-spectacular."""
    examples = json.loads(files(__package__).joinpath("examples.json").read_text("utf-8"))
    components = result["components"]
    components["schemas"] |= _SHAPES
    components["responses"] = {
        name: {
            "description": text,
            "content": {
                "application/json": {"schema": _named("BadInput" if code == "400" else "Refusal"), "example": example}
            },
        }
        for code, (name, text, example) in _REFUSALS.items()
    }
    components["responses"]["OverLimit"]["headers"] = {"Retry-After": _RETRY_AFTER}
    for path, operations in result["paths"].items():
        for method, operation in operations.items():
            if path.endswith("/figure/") and "application/json" in (
                content := operation["responses"]["200"]["content"]
            ):
                content["application/json"]["schema"] = _named("PlotlyFigure")
            _add_examples(operation, examples.get(operation["operationId"], {}))
            if any(operation.get("security", ())):
                _add_refusals(operation, method)
                if header := _HEADERS.get(method) or (method == "delete" and "patch" in operations and _IF_MATCH):
                    given = {"in": "header", "name": header[0], "description": header[1], "schema": {"type": "string"}}
                    operation.setdefault("parameters", []).append(given)
    _mend(result)
    return result


def _named(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def _add_refusals(operation: dict[str, Any], method: str) -> None:
    for code, (name, *_) in _REFUSALS.items():
        if method in _ONLY_FOR.get(code, (method,)):
            operation["responses"].setdefault(code, {"$ref": f"#/components/responses/{name}"})


def _add_examples(operation: dict[str, Any], examples: dict[str, Any]) -> None:
    for key, example in examples.items():
        part = operation["requestBody"] if key == "request" else operation["responses"][key]
        part["content"]["application/json"]["example"] = example


def _mend(node: Any) -> None:
    """In OpenAPI 3.0 `nullable` only widens a `type`: a list of values, or of choices, must admit null itself."""
    if isinstance(node, dict):
        if node.get("nullable") is True:
            if None not in node.get("enum", [None]):
                node["enum"] = [*node["enum"], None]
            choices = node.get("oneOf", [])
            if choices and all("type" in choice and not choice.get("nullable") for choice in choices):
                node["oneOf"] = [choices[0] | {"nullable": True}, *choices[1:]]
        if isinstance(node.get("required"), list):
            # A TypedDict gives them in another order in each process.
            node["required"] = sorted(node["required"])
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        _mend(child)
