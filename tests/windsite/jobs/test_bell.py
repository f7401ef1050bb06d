import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from kombu import Connection

from windsite.jobs import bell


def broker(folder):
    return Connection(f"sqlite:///{folder}/broker.sqlite3", transport=bell.Transport)


def test_a_ring_wakes_a_worker_long_before_its_next_look(tmp_path, monkeypatch):
    monkeypatch.setattr(bell, "POLL_S", 60)
    asleep, wait = threading.Event(), bell._rung.wait
    monkeypatch.setattr(bell._rung, "wait", lambda seconds: asleep.set() or wait(seconds))

    def work():
        with broker(tmp_path) as connection, connection.SimpleQueue("quick") as queue:
            return queue.get(timeout=60).payload

    worker_end, server_end = os.pipe()
    with ThreadPoolExecutor(2) as pool:
        listening, taken = pool.submit(bell.listen, worker_end), pool.submit(work)
        try:
            assert asleep.wait(20)
            with broker(tmp_path) as connection, connection.SimpleQueue("quick") as queue, bell.wired(server_end):
                queue.put("job")
                bell.ring()
            assert taken.result(20) == "job"
            assert not listening.done()
        finally:
            os.close(server_end)
    os.close(worker_end)


def test_a_worker_that_hears_nothing_returns_to_celery_in_time(tmp_path):
    with broker(tmp_path) as connection, connection.SimpleQueue("quick") as queue, pytest.raises(queue.Empty):
        queue.get(timeout=0.05)


def test_a_stopped_or_dead_worker_does_not_hold_up_the_server():
    worker_end, server_end = os.pipe()
    with bell.wired(server_end):
        assert os.write(server_end, bytes(2**24)) < 2**24
        bell.ring()
        os.close(worker_end)
        bell.ring()
    os.close(server_end)
    assert not bell._pipes
