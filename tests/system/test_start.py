"""The decisions of start.py and the Makefile, with a stand-in for the environment's Python. CI installs for real."""

import shutil
import sys

import pytest

from tests.system.processes import ROOT, environment, program, run


@pytest.fixture
def checkout(tmp_path):
    (folder := tmp_path / "wind site").mkdir()
    for name in ("Makefile", "start.py", "pyproject.toml", "requirements.lock"):
        shutil.copy(ROOT / name, folder)
    (stand_in := folder / ".venv" / "bin" / "python").parent.mkdir(parents=True)
    stand_in.write_text(
        f'#!/bin/sh\n[ "$1" = start.py ] && exec "{sys.executable}" "$@"\necho "$* in $WINDSITE_DATA_DIR"\n'
    )
    stand_in.chmod(0o755)
    return folder


def start(checkout, *arguments, **options):
    done = run([sys.executable, checkout / "start.py", *arguments], cwd=checkout.parent, **options)
    return done.stderr + done.stdout


@pytest.mark.parametrize(
    ("files", "demo"), [([], True), (["secret-key", "serve.lock"], True), (["secret-key", "windsite.sqlite3"], False)]
)
def test_make_run_loads_the_demo_only_into_a_folder_with_no_data(checkout, files, demo):
    (checkout / "my data").mkdir()
    for name in files:
        (checkout / "my data" / name).touch()
    command = [program("make", install="make"), "run", "WINDSITE_DATA_DIR=my data", "HOST=::1", "PORT=9000"]
    printed = run(command, cwd=checkout).stdout
    assert f"windsite serve --host ::1 --port 9000{' --demo' * demo} in my data\n" in printed


@pytest.mark.parametrize("changed", ["pyproject.toml", "requirements.lock"])
def test_it_installs_at_first_and_again_only_after_a_change(checkout, changed):
    first = start(checkout)
    assert "pip install" in first
    assert f"windsite serve --demo in {checkout / 'data'}\n" in first
    assert "pip install" not in start(checkout)
    with (checkout / changed).open("a") as file:
        file.write("\n")
    assert "pip install" in start(checkout)


def test_the_test_tools_are_installed_once_and_serve_for_running_too(checkout):
    make = [program("make", install="make"), "dev"]
    assert [".[dev]" in run(make, cwd=checkout).stderr for _ in range(2)] == [True, False]
    assert "pip install" not in start(checkout)


def test_another_command_gets_the_same_folder(checkout):
    assert start(checkout, "backup", "out.zip").endswith(f"windsite backup out.zip in {checkout / 'data'}\n")


def test_a_first_installation_that_fails_leaves_the_choice_of_python_open(checkout):
    shutil.rmtree(checkout / ".venv")
    assert "py -3.13" in start(checkout, check=False, env=environment(PIP_NO_INDEX=1))
    assert not (checkout / ".venv").exists()
