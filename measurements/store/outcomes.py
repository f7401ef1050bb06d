"""What becomes of one try at reading an upload."""

from dataclasses import asdict
from typing import Any

from measurements import readers
from measurements.models import Upload
from measurements.readers import Answers, Reading, Unread
from measurements.series.rereading import stretches_between
from measurements.store import answering, readings, timing
from windsite.jobs.models import Status


def outcome_of(upload: Upload) -> dict[str, Any]:
    """The upload's fields that change. A new file, or one with a question, takes what the tower remembers."""
    found, outcome = _parsed(upload, upload.answers), dict[str, Any]()
    recalled = answering.recollection(upload, found.preview.layout)
    if recalled and (upload.preview is None or answering.settles(recalled, _questions(found))):
        outcome = {"answers": upload.answers | recalled, "recalled": sorted({*upload.recalled, *recalled})}
        # The first reading may be large.
        del found
        found = _parsed(upload, outcome["answers"])
    # The page describes the reading that is in the record.
    if not (isinstance(found, Unread) and upload.reading and upload.preview):
        outcome |= {"preview": _storable(asdict(found.preview)), "layout": found.preview.layout}
    if isinstance(found, readers.NeedsAnswer):
        return outcome | {"status": Status.NEEDS_INPUT, "questions": _storable(_questions(found))}
    if isinstance(found, Unread):
        return outcome | {"status": Status.FAILED, "error": _storable(str(found))}
    found.warnings += _unused(upload.answers, found)
    kept = readings.keep(upload.tower, found)
    if origin := timing.origin_of(upload):
        stretches = _moved(upload, origin["answers"], outcome.get("answers", upload.answers), found)
        kept["origin"] = {**origin, "stretches": stretches or [[kept["start_us"], kept["end_us"], 0]]}
    return outcome | {"next_reading": kept, "lesson": None}


def _moved(upload: Upload, first: Answers, answers: Answers, found: Reading) -> list[list[int]]:
    """Where the rows of its first reading lie in this one. Empty if they are where they were."""
    if timing.same_times(first, answers) or isinstance(original := _parsed(upload, first), Unread):
        return []
    return stretches_between(original, found)


def _parsed(upload: Upload, answers: Answers) -> Reading | Unread:
    try:
        return readings.parse(upload, answers)
    except Unread as unread:
        return unread.with_traceback(None)


def _questions(found: Reading | Unread) -> list[dict[str, Any]]:
    return [asdict(question) for question in found.questions] if isinstance(found, readers.NeedsAnswer) else []


def _unused(answers: Answers, reading: Reading) -> list[str]:
    """A misspelt column would otherwise pass for a correction."""
    known = {"", *(c["column"] for c in reading.preview.columns), *(c.column for c in reading.channels)}
    idle = [key for key in answers if key.partition(".")[2] not in known]
    return [f"The answer {key} names no column of this file, so it changes nothing. Clear it." for key in idle[:5]]


def _storable(value: Any) -> Any:
    """PostgreSQL keeps neither a NUL nor half of a surrogate pair."""
    if isinstance(value, dict):
        return {key: _storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_storable(item) for item in value]
    return value.replace("\0", "").encode(errors="replace").decode() if isinstance(value, str) else value
