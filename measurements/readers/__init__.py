"""Bytes to a reading: stamps, channels in SI, and what the file says about itself."""

from measurements.readers.answers import given
from measurements.readers.packing import read_packed
from measurements.readers.reading import Answers, NeedsAnswer, Reading, Refused, Unread
from measurements.readers.source import Source

__all__ = ["Answers", "NeedsAnswer", "Reading", "Refused", "Source", "Unread", "read"]


def read(data: bytes, name: str, answers: Answers | None = None) -> Reading:
    """Raises Refused where the file holds no usable wind record, and NeedsAnswer where a guess could be wrong."""
    answers = {} if answers is None else answers
    return read_packed(Source(data, name, given(answers, "encoding")), answers)
