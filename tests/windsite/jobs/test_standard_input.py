import subprocess
import sys

from tests.system.processes import DEADLINE_S, environment

# It looks at standard input at the moment when a worker would load NumPy.
WORKER = """
import django, os, sys, time
def setup():
    print(os.path.samestat(os.fstat(0), os.stat(os.devnull)), "numpy" in sys.modules, flush=True)
    time.sleep(600)
django.setup = setup
from windsite.cli import main
main(["worker", "--child"])
"""


def test_a_worker_waits_on_its_server_through_another_descriptor_and_ends_with_it(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", WORKER], env=environment(WINDSITE_DATA_DIR=tmp_path), **pipes
    ) as worker:
        assert worker.stdout.readline().split() == ["True", "False"]
        worker.stdin.close()
        assert worker.wait(DEADLINE_S) == 0
