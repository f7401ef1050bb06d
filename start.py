"""Windsite from a checkout, in one command. It needs only Python, on Windows, macOS or Linux.

    python start.py [--host H] [--port P]   installs into .venv and serves, with the data in ./data
    python start.py COMMAND ...             any other `windsite` command, on the same data

This file uses only the standard library, and must parse in a Python that is too old, to say so.
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
WHICH_PYTHON = (
    "Use Python 3.13, which has wheels on every system that the README lists: `py -3.13 start.py` on Windows, "
    "`python3.13 start.py` elsewhere, or `make PYTHON=python3.13`."
)


def make_environment() -> None:
    if PYTHON.exists():
        return
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Windsite needs Python 3.11 or later. {WHICH_PYTHON}")
    if subprocess.call([sys.executable, "-m", "venv", "--clear", VENV]):
        shutil.rmtree(VENV, ignore_errors=True)
        sys.exit("Python could not make .venv. On Debian and Ubuntu, install python3-venv.")


def install(dev: bool = False) -> None:
    """At first, and again when the dependencies have changed or the checkout has moved."""
    stamps = [VENV / f"{name}.stamp" for name in (("dev", "run") if dev else ("run",))]
    needs = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "requirements.lock"))
    wanted, new = hashlib.sha256(bytes(ROOT) + needs).hexdigest(), not PYTHON.exists()
    if not new and stamps[0].exists() and stamps[0].read_text() == wanted:
        return
    make_environment()
    print("Installing Windsite into .venv. The first time takes a few minutes.", file=sys.stderr, flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    failed = True
    try:
        command = [*pip, "--constraint", "requirements.lock", "--editable", ".[dev]" if dev else "."]
        failed = subprocess.call(command, cwd=ROOT, stdout=sys.stderr) != 0
    finally:
        # Or the next try, with another Python, would get this one's environment.
        if failed and new:
            shutil.rmtree(VENV, ignore_errors=True)
    if failed:
        sys.exit(
            f"The installation failed, as pip says above. Check the network. If it tried to compile: {WHICH_PYTHON}"
        )
    for stamp in stamps:
        stamp.write_text(wanted)


def holds_data(folder: Path) -> bool:
    """A start that failed, on a busy port say, leaves a key and locks but no data."""
    return any(path.name != "secret-key" and path.suffix != ".lock" for path in folder.glob("[!.]*"))


def run_windsite(arguments: "list[str]") -> int:
    data = os.environ["WINDSITE_DATA_DIR"] = os.environ.get("WINDSITE_DATA_DIR") or str(ROOT / "data")
    if not arguments or arguments[0].startswith("-"):
        arguments = ["serve", *arguments, *([] if holds_data(Path(data).expanduser()) else ["--demo"])]
    command = [str(PYTHON), "-P", "-m", "windsite", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    # Windows cannot replace a process. Ctrl-C reaches the server by itself, and this waits for it to end.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: "list[str]") -> int:
    if arguments in (["-h"], ["--help"]):
        print(__doc__.rpartition("\n\n")[0])
    # The next two are for the Makefile.
    elif arguments == ["--make-environment"]:
        make_environment()
    elif arguments == ["--install-dev"]:
        install(dev=True)
    else:
        install()
        return run_windsite(arguments)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
