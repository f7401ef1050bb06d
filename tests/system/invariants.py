"""What must hold through any fault. A `Trial` sends one set of files to a new tower, and reads it all the while."""

import hashlib
import io
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from functools import cache, partial

import numpy as np
import polars as pl
import pytest
import requests

from tests.system.processes import wait_for
from tests.system.servers import Api

START = datetime(2020, 1, 1)
# The days of each file. They overlap and cross New Year, and the first keeps a worker busy for long enough to catch it.
DAYS = {
    "long.csv": range(400),
    "overlap.csv": range(390, 420),
    "later.csv": range(425, 432),
    "day.csv": range(440, 441),
}
ROWS = 144 * 441
SPEEDS = (8 * np.random.default_rng(0).weibull(2, ROWS) + 0.5).round(2)
DIRECTIONS = np.random.default_rng(1).integers(360, size=ROWS)


def rows_of(names):
    return sorted({144 * day + row for name in names for day in DAYS[name] for row in range(144)})


@cache
def content(name):
    lines = (f"{START + timedelta(minutes=10 * row)},{SPEEDS[row]},{DIRECTIONS[row]}\n" for row in rows_of([name]))
    return ("Timestamp,Speed 80m (m/s),Direction 78m (deg)\n" + "".join(lines)).encode()


@cache
def whole_states():
    """By their number of rows: the records that some of the files make, each with its files and its mean speed."""
    subsets = [set(names) for count in range(len(DAYS)) for names in itertools.combinations(DAYS, count + 1)]
    states = {len(rows := rows_of(names)): (names, SPEEDS[rows].mean()) for names in subsets}
    assert len(states) == len(subsets)
    return states


class Trial(AbstractContextManager):
    """`outages` lets the server be silent or answer 503 or 507. Otherwise every request must be answered."""

    def __init__(self, api, outages=False):
        self.api, self.outages = api, outages
        self.tower = api.new_tower()
        self.route = f"towers/{self.tower['id']}/"
        self.accepted, self.readings, self.refusals, self._seen = {}, 0, [], set()
        self._stop, self._threads = threading.Event(), ThreadPoolExecutor()
        self._reader = self._threads.submit(self._keep_reading)

    def __exit__(self, *error):
        self._stop.set()
        self._threads.shutdown()

    def send(self, *names):
        """By default the files that are still to send. Like a patient person, it tries again during an outage."""
        with self._client() as api:
            for name in names or [name for name in DAYS if name not in self.accepted]:
                upload = wait_for(partial(self._offer, api, name), f"{name} to be taken")
                # A file that is sent again is the same upload.
                assert self.accepted.setdefault(name, upload)["id"] == upload["id"]

    def send_together(self, *names):
        """Each from a thread of its own. Returns their futures."""
        return [self._threads.submit(self.send, name) for name in names or DAYS]

    def ended(self):
        """Waits until each accepted upload is done, or has failed with a cause. Returns the causes, by file."""
        causes = {}
        for name, accepted in self.accepted.items():
            upload = wait_for(partial(self.api.ended, accepted), f"{name} to end", every_s=0.05)
            if upload["status"] != "done":
                assert (upload["status"], bool(upload["error"])) == ("failed", True), upload
                causes[name] = upload["error"]
        assert self._read(self.api) == self.accepted.keys() - causes.keys()
        return causes

    def is_over(self, sending):
        """Whether those futures, and all that they sent, have ended."""
        return all(each.done() for each in sending) and all(map(self.api.ended, self.accepted.values()))

    def outcome(self):
        """Sends the rest. All must be done, be there once and be kept byte for byte. Returns what the tower gives."""
        self.send()
        assert self.ended() == {}
        self._stop.set()
        self._reader.result()
        uploads = self.api.read("uploads/", tower=self.tower["id"])["results"]
        assert sorted(upload["name"] for upload in uploads) == sorted(DAYS)
        for upload in uploads:
            assert self.api.get(f"{upload['url']}original/").content == content(upload["name"])
        exported = self.api.get(f"{self.route}exports/parquet/", params={"cleaned": "false"}).content
        record = pl.read_parquet(io.BytesIO(exported))
        np.testing.assert_allclose(record["speed_80m (m/s)"], SPEEDS[rows_of(DAYS)], rtol=1e-6)
        return {
            "record": hashlib.sha256(record.write_csv().encode()).hexdigest(),
            "instruments": self.api.read("instruments/", tower=self.tower["id"])["count"],
            "flags": self.api.read("flags/", tower=self.tower["id"])["count"],
            **{name: self.api.read(f"{self.route}analyses/{name}/") for name in ("summary", "rose", "health")},
        }

    def _client(self):
        return Api(self.api.base.removesuffix("/api/v1/"), self.api.headers["Authorization"].split()[1])

    def _ask(self, method, route, **options):
        """None during an outage."""
        try:
            answer = method(route, **options)
        except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            if self.outages:
                return None
            raise
        if self.outages and answer.status_code in (503, 507):
            assert answer.json()["detail"]
            self.refusals.append(answer.status_code)
            return None
        return answer

    def _offer(self, api, name):
        answer = self._ask(
            api.post, "uploads/", data={"tower": self.tower["id"]}, files={"file": (name, content(name))}
        )
        assert answer is None or answer.status_code == 202, answer.text
        return answer and answer.json()

    def _keep_reading(self):
        with self._client() as api:
            while not self._stop.wait(0.1):
                if (now := self._read(api)) is not None:
                    assert now >= self._seen, "A file left the record."
                    self._seen, self.readings = now, self.readings + 1

    def _read(self, api):
        """The files in the record, which must be whole ones and include all that were done before."""
        uploads = self._ask(api.get, "uploads/", params={"tower": self.tower["id"], "status": "done"})
        # Not the stored summary, so this reads the series itself.
        summary = self._ask(api.get, f"{self.route}analyses/summary/", params={"cleaned": "false"})
        if uploads is None or summary is None:
            return None
        assert uploads.status_code == 200, uploads.text
        names = set()
        if not (summary.status_code == 400 and "no data yet" in summary.text):
            assert summary.status_code == 200, summary.text
            assert summary.json()["records"] in whole_states(), "The record holds part of a file, or one twice."
            names, mean_ms = whole_states()[summary.json()["records"]]
            assert summary.json()["mean_speed_ms"] == pytest.approx(mean_ms)
        assert names >= {upload["name"] for upload in uploads.json()["results"]}
        return names


def outcome_without_faults(api):
    """One file after the other."""
    with Trial(api) as trial:
        for name in DAYS:
            trial.send(name)
            trial.ended()
        return trial.outcome()
