"""The workers that `windsite serve` runs beside itself."""

import logging
import subprocess
import sys
import threading
import time

from django.conf import settings

from windsite.celery import LONG, QUICK
from windsite.jobs import bell, broker, presence, sweeper
from windsite.jobs.kinds import chore

log = logging.getLogger(__name__)
# Ctrl-C is for the server alone, whose end ends its workers. This is Windows' way to say `start_new_session`.
OWN_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


def start() -> None:
    """The first worker takes no long job, so that an upload never waits behind one."""
    if not settings.REDIS_URL:
        broker.reset()
        chore(broker.forget_delivered)
        sweeper.reclaim_all()
    for queues in (QUICK, f"{QUICK},{LONG}"):
        threading.Thread(target=_keep_running, args=(queues,), daemon=True).start()


def _keep_running(queues: str) -> None:
    # -P: a folder called windsite in the working directory must not stand in for the package.
    command = [sys.executable, "-P", "-m", "windsite", "worker", "--child", "--queues", queues]
    while True:
        try:
            with subprocess.Popen(
                command, stdin=subprocess.PIPE, start_new_session=True, creationflags=OWN_GROUP
            ) as worker:
                assert worker.stdin
                with bell.wired(worker.stdin.fileno()):
                    log.warning("A worker ended with code %s, and is started again.", worker.wait())
        except OSError as error:
            log.error("A worker could not be started: %s", error)
        else:
            presence.announce(presence.name_of(worker.pid), queues.split(","), 0)
        time.sleep(1)
