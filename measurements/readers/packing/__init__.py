"""Files that hold other files: archives of members, workbooks of sheets, and the tables of JSON and Parquet."""

from measurements.readers.formats import _dwd_metadata
from measurements.readers.formats._netcdf_files import HDF5
from measurements.readers.packing import archives, json_tables, parquet, parts, workbooks
from measurements.readers.packing.isolation import isolated
from measurements.readers.plain import read_source
from measurements.readers.reading import Answers, Reading
from measurements.readers.source import Source


def read_packed(source: Source, answers: Answers) -> Reading:
    """Reads any file, packed or not."""
    budget = archives.Budget(len(source.data))
    members = list(archives.unpacked(source, budget))
    if any(map(_needs_isolation, members)):
        growth = sum(parquet.USUAL_GROWTH * len(member.data) for member in members if parquet.is_parquet(member.data))
        size = len(source.data) + budget.used + growth
        return isolated(_read_members, members, dict(answers), size=size)
    return _read_members(members, answers)


def _needs_isolation(member: Source) -> bool:
    return member.data.startswith(HDF5) or workbooks.is_workbook(member.data) or parquet.is_parquet(member.data)


def _read_members(members: list[Source], answers: Answers) -> Reading:
    def read(member: Source) -> Reading:
        if workbooks.is_workbook(member.data):
            return workbooks.read(member, answers)
        if parquet.is_parquet(member.data):
            return parquet.read(member, answers)
        return (json_tables.read if json_tables.is_json(member) else read_source)(member, answers)

    reading = parts.read_parts(members, read, answers, "member")
    _dwd_metadata.add_to(reading, members)
    return reading
