"""A disk that is truly full. It takes root, so pytest collects this file only when it is named: see docs/faults.md."""

import os
import random
import secrets
import shutil
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import pytest

from tests.system.crashes import Embedded, OnRedis
from tests.system.faults import FULL
from tests.system.invariants import DAYS, Trial
from tests.system.processes import run
from tests.system.servers import Server
from tests.system.team import Team

FILLS = int(os.environ.get("WINDSITE_TEST_FILLS", 20))
SEED = int(os.environ.get("WINDSITE_TEST_SEED", 1))
CAUSES = (FULL, "The worker stopped each time", "The database is not answering")


@pytest.fixture
def disk():
    if os.geteuid():
        pytest.skip("Only root can mount a small disk.")
    with tempfile.TemporaryDirectory(prefix="windsite-disk-") as folder:
        run(["mount", "--types", "tmpfs", "--options", "size=600m", "none", folder])
        yield Path(folder)
        run(["umount", "--lazy", folder])


@pytest.fixture(params=["embedded", "redis"])
def deployment(request, disk, monkeypatch):
    """All that it writes is on the disk: files, database, queue, temporary files and logs."""
    monkeypatch.setenv("TMPDIR", str(disk))
    monkeypatch.setattr(tempfile, "tempdir", str(disk))
    settings = {"WINDSITE_JOB_SILENCE_S": "3"}
    with ExitStack() as stack:
        if request.param == "embedded":
            deployed = Embedded(stack.enter_context(closing(Server(disk, **settings))))
        else:
            deployed = OnRedis(stack.enter_context(closing(Team(POSTGRES_PASSWORD=secrets.token_hex(), **settings))))
        deployed.revive()
        yield deployed


@contextmanager
def filled(disk, free_bytes):
    filler = disk / "filler"
    try:
        with filler.open("wb") as file:
            while (size := shutil.disk_usage(disk).free - free_bytes) > 0:
                # Others write meanwhile.
                with suppress(OSError):
                    os.posix_fallocate(file.fileno(), os.fstat(file.fileno()).st_size, min(size, 2**24))
        yield
    finally:
        filler.unlink()


def restart_what_ended(deployment):
    """As Docker does. PostgreSQL stops when it has no room for its log of writes."""
    running = getattr(deployment.installation, "running", {})
    ended = [name for name, process in running.items() if process.popen.poll() is not None]
    for name in ended:
        del running[name]
    deployment.revive()
    return ended


def test_the_disk_fills_at_random_moments(deployment, disk, capsys):
    chance, tally = random.Random(SEED), Counter()
    assert deployment.expected
    for _ in range(FILLS):
        with Trial(deployment.api, outages=True) as trial:
            trial.send(*chance.sample(list(DAYS), chance.choice([1, 2, 4])))
            time.sleep(0.3 * chance.random() ** 2)
            tally["jobs waiting or at work as it filled"] += len(
                deployment.sql("SELECT id FROM jobs_job WHERE status IN ('queued', 'running')")
            )
            with filled(disk, chance.choice([0, 0, 50_000, 500_000, 2_000_000])):
                sending = trial.send_together()
                time.sleep(chance.choice([1, 4, 15]))
            tally.update(f"{name} ended, and was started again" for name in restart_what_ended(deployment))
            for each in sending:
                each.result()
            for name, cause in trial.ended().items():
                assert any(known in cause for known in CAUSES), cause
                tally["uploads failed with their cause, and sent again"] += 1
                trial.send(name)
            deployment.check(trial)
            tally.update({"uploads": len(trial.accepted), "summaries read meanwhile": trial.readings})
            tally.update(f"requests answered {status}" for status in trial.refusals)
    [(tally["further attempts"],)] = deployment.sql("SELECT SUM(attempts - 1) FROM jobs_job WHERE attempts > 0")
    assert tally["requests answered 507"]
    assert deployment.installation.windsite("verify").returncode == 0
    with capsys.disabled():
        print(f"\n{type(deployment).__name__}: {FILLS} fills, seed {SEED}")
        for what, count in sorted(tally.items()):
            print(f"{count:7}  {what}")
