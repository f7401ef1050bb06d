import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from windsite import memory
from windsite.memory import AT_ONCE, COLLECT_AFTER, NEVER_WAITS, TRIM_AFTER, Allowance


@pytest.fixture
def full():
    allowance = Allowance()
    allowance.claim(AT_ONCE)
    return allowance


def claimed(allowance, values):
    """By another thread."""
    done = threading.Event()
    threading.Thread(target=lambda: (allowance.claim(values), done.set()), daemon=True).start()
    return done


def test_a_second_long_record_waits_for_the_first_and_a_short_one_does_not(full):
    long, short = claimed(full, NEVER_WAITS + 1), claimed(full, NEVER_WAITS)
    assert short.wait(10)
    assert not long.wait(0.1)
    full.release()
    assert long.wait(10)


def test_a_thread_never_waits_for_itself():
    allowance = Allowance()
    with ThreadPoolExecutor(1) as pool:
        for _ in range(2):
            assert pool.submit(allowance.claim, 2 * AT_ONCE).exception(10) is None


def test_nobody_waits_for_ever(full, monkeypatch):
    monkeypatch.setattr(memory, "PATIENCE_S", 0.01)
    assert claimed(full, AT_ONCE).wait(10)


def test_garbage_is_collected_once_enough_has_been_used():
    class Cycle:
        def __init__(self):
            self.itself = self

    allowance = Allowance()
    gc.disable()
    try:
        left, alive = weakref.ref(Cycle()), []
        for _ in range(2):
            allowance.claim(COLLECT_AFTER // 2)
            allowance.release()
            alive.append(left() is not None)
    finally:
        gc.enable()
    assert alive == [True, False]


def test_a_request_and_a_job_give_back_what_they_claimed(tower, viewer, upload, mast_csv, monkeypatch):
    upload(tower, mast_csv())
    assert threading.get_ident() not in memory.allowance._held
    claims, claim = [], memory.allowance.claim
    monkeypatch.setattr(memory.allowance, "claim", lambda values: claims.append(values) or claim(values))
    assert viewer.api.get(f"/api/v1/towers/{tower.pk}/analyses/rose/?sectors=8").status_code == 200
    assert claims == [48 * 2]
    assert threading.get_ident() not in memory.allowance._held


@pytest.mark.parametrize(("values", "gives_back"), [(TRIM_AFTER - 1, False), (TRIM_AFTER, True)])
def test_a_worker_keeps_its_heap_for_the_next_job_unless_the_record_was_very_long(monkeypatch, values, gives_back):
    calls = []
    monkeypatch.setattr(memory, "make_room", lambda: calls.append(True))
    memory.allowance.claim(values)
    memory.after_job()
    assert bool(calls) == gives_back
