"""How time and memory grow with a tower's record, on a real server. It reads the memory from Linux's /proc."""

import re
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path
from statistics import median

import polars as pl
import requests

from benchmarks.arguments import PLAIN_MAST, file_and_repeats
from benchmarks.reading import lengthened
from benchmarks.server import Api, serving
from benchmarks.tables import machine, print_table, timing
from measurements.catalog import ANALYSES

POLL_S, PATIENCE_S = 0.025, 600
TIMES, DAYS = 10, 7
# As many requests as a browser sends to one host at a time.
AT_ONCE = 6
ALONE = [name for name, analysis in ANALYSES.items() if not any(option.towers for option in analysis.own_options)]


def new_tower(api: Api) -> str:
    place = {"latitude": 53, "longitude": -8, "utc_offset_hours": 0}
    return str(api.call("POST", "towers/", json={"name": f"Mast {time.time_ns()}", **place})["id"])


def time_upload(api: Api, tower: str, data: bytes) -> float:
    """Until the upload is done, and the summary that includes it has been read."""
    start = time.perf_counter()
    upload = api.call("POST", "uploads/", data={"tower": tower}, files={"file": ("mast.csv", data)})
    while upload["status"] in ("queued", "running") and time.perf_counter() - start < PATIENCE_S:
        time.sleep(POLL_S)
        upload = api.call("GET", f"uploads/{upload['id']}/")
    if upload["status"] != "done":
        sys.exit(f"The upload's status is {upload['status']}: {upload['error'] or upload['questions']}")
    summary = api.call("GET", f"towers/{tower}/analyses/summary/")
    seconds = time.perf_counter() - start
    if upload["sha256"] not in (source["sha256"] for source in summary["provenance"]["source_files"]):
        sys.exit("The summary does not rest on the upload.")
    return seconds


def time_analyses(api: Api, tower: str, at_once: int = 1) -> float:
    def read(name: str) -> None:
        try:
            api.call("GET", f"towers/{tower}/analyses/{name}/")
        except requests.HTTPError as error:
            # Some need what a ten-minute mast has not, such as fast samples.
            if error.response.status_code != 400:
                raise

    start = time.perf_counter()
    with ThreadPoolExecutor(at_once) as pool:
        list(pool.map(read, ALONE))
    return time.perf_counter() - start


def peak_mb(pid: int | str | None) -> float:
    """The most that a process has had resident since it started."""
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1e6


def workers_of(api: Api) -> Iterator[str]:
    for thread in Path(f"/proc/{api.server_pid}/task").iterdir():
        yield from (thread / "children").read_text().split()


def measure(data: bytes, day: bytes, repeats: int) -> dict[str, list[float]]:
    """On a server of its own, so that the peaks are this file's. Each repeat has a new tower."""
    with serving() as api:
        # Not counted: the workers start, and import the formats.
        for _ in range(3):
            time_upload(api, new_tower(api), day)
        towers = [new_tower(api) for _ in range(repeats)]
        return {
            "upload to summary": [time_upload(api, tower, data) for tower in towers],
            f"{len(ALONE)} analyses, one after another": [time_analyses(api, towers[0])],
            "peak memory of a worker": [max(map(peak_mb, workers_of(api)))],
            "peak memory of the web process": [peak_mb(api.server_pid)],
            f"those of another tower, {AT_ONCE} at a time": [time_analyses(api, towers[-1], AT_ONCE)],
            "peak memory of the web process by then": [peak_mb(api.server_pid)],
        }


def compare_sizes(mast: bytes, longer: bytes, day: bytes, repeats: int) -> None:
    def shown(title: str, values: list[float]) -> str:
        return f"{values[0]:,.0f} MB" if "memory" in title else timing(values) if values[1:] else f"{values[0]:.1f} s"

    short, long = measure(mast, day, repeats), measure(longer, day, repeats)
    print_table(
        ["", size_of(mast), size_of(longer), "ratio"],
        [(k, shown(k, short[k]), shown(k, long[k]), f"{median(long[k]) / median(short[k]):.1f}") for k in short],
    )


def time_uploads(api: Api, tower: str, files: list[bytes]) -> float:
    """Sent one after another, with no wait for the workers, until all are done."""
    start = time.perf_counter()
    for data in files:
        api.call("POST", "uploads/", data={"tower": tower}, files={"file": ("mast.csv", data)})
    while api.call("GET", f"uploads/?tower={tower}&status=done&page_size=1")["count"] < len(files):
        if time.perf_counter() - start > PATIENCE_S:
            sys.exit("Not every upload was done.")
        time.sleep(10 * POLL_S)
    return time.perf_counter() - start


def compare_day(decade: bytes, days: list[bytes], repeats: int) -> None:
    def row(title: str, files: list[bytes], days: list[bytes], turns: int) -> tuple[str, ...]:
        """Each import is followed by its own days, so that a busy spell of the machine falls on both."""
        imports, added = [], []
        for tower in [new_tower(api) for _ in range(turns)]:
            imports.append(time_uploads(api, tower, files) if files[1:] else time_upload(api, tower, files[0]))
            added += [time_upload(api, tower, day) for day in days]
        whole = timing(imports) if imports[1:] else f"{imports[0]:.1f} s"
        return title, whole, timing(added), f"{100 * median(added) / median(imports):.0f} %"

    with serving() as api:
        # The first three are not counted, as above.
        alone = [time_upload(api, new_tower(api), day) for day in (*days[:3], *days)][3:]
        rows = [
            row("one file, cut to its first channel", [narrowed(decade)], list(map(narrowed, days)), repeats),
            row("one file", [decade], days, repeats),
        ]
        for period, stamp in (("monthly", "2024-03"), ("daily", "2024-03-01")):
            files = split(decade, len(stamp))
            rows.append(row(f"{len(files):,} {period} files", files, days, 1))
    print_table([f"ten years ({size_of(decade)}) as", "their import", "the next day", "share"], rows)
    print(f"\nThat day takes {timing(alone)} on an empty tower.")


def split(data: bytes, letters: int) -> list[bytes]:
    """A file for each run of rows whose stamps begin with the same letters."""
    header, *lines = data.splitlines(keepends=True)
    return [header + b"".join(rows) for _, rows in groupby(lines, lambda line: line[:letters])]


def narrowed(data: bytes) -> bytes:
    return pl.read_csv(data, infer_schema=False, columns=[0, 1]).write_csv().encode()


def size_of(data: bytes) -> str:
    rows = data.rstrip().count(b"\n")
    return f"{len(data) / 1e6:.1f} MB, {rows:,} rows"


def decade_and_days(data: bytes) -> tuple[bytes, list[bytes]]:
    """The first ten years, and a file for each of the days that follow."""
    frame = pl.read_csv(data, infer_schema=False)
    dates = frame.to_series().str.head(10).str.to_date()
    end = dates.head(1).dt.offset_by("10y")[0]
    later = dates.filter(dates >= end).unique().sort().head(DAYS)
    if len(later) < DAYS:
        sys.exit("The file must hold more than a year.")
    return frame.filter(dates < end).write_csv().encode(), [
        frame.filter(dates == d).write_csv().encode() for d in later
    ]


def main() -> None:
    args = file_and_repeats("python -m benchmarks.growth", __doc__, PLAIN_MAST, repeats=5, least=2)
    mast = args.file.read_bytes()
    longer = lengthened(mast, TIMES)
    decade, days = decade_and_days(longer)
    print(f"{machine()}; medians of {args.repeats} uploads, and of {DAYS} single days after each")
    compare_sizes(mast, longer, days[0], args.repeats)
    compare_day(decade, days, args.repeats)


if __name__ == "__main__":
    main()
