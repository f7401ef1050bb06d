"""`make wheels`: whether the lock installs without a compiler on each system. It asks the package index, through uv.

It prints the table of docs/running.md, and fails if a cell differs from what is promised here.
"""

import os
import re
import subprocess
import sys

from tests.system.processes import ROOT

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
# Each system's name in uv, and the Pythons for which some library has no wheel in any release.
SYSTEMS = {
    "Linux, x64": ("x86_64-manylinux_2_28", ()),
    "Linux, Arm": ("aarch64-manylinux_2_28", ()),
    "Windows, x64": ("x86_64-pc-windows-msvc", ()),
    "Windows, Arm": ("aarch64-pc-windows-msvc", ("3.11",)),
    "macOS 14, Arm": ("aarch64-apple-darwin", ()),
    "macOS 14, Intel": ("x86_64-apple-darwin", ("3.14",)),
}


def lacking(uv, platform, python):
    """The first library that has no wheel, or None."""
    command = [uv, "pip", "compile", "pyproject.toml", "--quiet", "--no-header", "--no-annotate"]
    command += ["--constraint", "requirements.lock", "--only-binary", ":all:"]
    command += ["--python-platform", platform, "--python-version", python]
    env = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"}
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True)
    if done.returncode:
        found = re.search(r"Because\s+([\w.-]+)", done.stderr)
        return found[1] if found else sys.exit(done.stderr)
    pins = {line.partition(" ")[0] for line in (ROOT / "requirements.lock").read_text().splitlines()}
    if unpinned := set(done.stdout.split()) - pins:
        sys.exit(f"The lock leaves out {', '.join(sorted(unpinned))} on {platform}. Run `make lock`.")
    return None


def main(uv):
    print(f"| wheels for | {' | '.join(PYTHONS)} |\n{'| --- ' * (len(PYTHONS) + 1)}|")
    differing = []
    for system, (platform, without) in SYSTEMS.items():
        gaps = {python: lacking(uv, platform, python) for python in PYTHONS}
        print(f"| {system} | {' | '.join(f'none of {gap}' if gap else 'all' for gap in gaps.values())} |")
        differing += [f"{system} with {python}" for python, gap in gaps.items() if bool(gap) != (python in without)]
    return f"Not as promised: {'; '.join(differing)}." if differing else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
