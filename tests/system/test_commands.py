"""The command in surroundings that are not a Linux terminal, and with a folder that was mistyped."""

import re
import sys

import pytest

from tests.system.processes import environment, run

HEADER = "Timestamp,Speed 80m (m/s),Speed 40m (m/s),Direction 78m (deg),Łąka 温度"
WITHOUT_DRIVER = "import sys; sys.modules['psycopg'] = None; from windsite.cli import main; sys.exit(main())"


def in_cp1252(*arguments, **settings):
    env = environment(PYTHONIOENCODING="cp1252", **settings)
    return run(["windsite", *arguments], env=env, encoding="cp1252")


@pytest.fixture
def mast(tmp_path):
    rows = [
        f"2024-03-0{1 + row // 24} {row % 24:02}:00,{5 + row % 7},{10 + row % 7 * 2},{row},{row}" for row in range(96)
    ]
    (path := tmp_path / "Łódź.csv").write_text("\n".join([HEADER, *rows]), encoding="utf-8")
    return path


def test_all_analyses_can_be_sent_to_a_file_in_a_narrow_encoding(mast):
    text = in_cp1252("analyze", mast).stdout
    assert "== Wind rose ==" in text
    assert ("ln(z/z_0)" in text, "sigma_e" in text, "W/m²" in text) == (True, True, True)
    # Only the name of the column that is not in cp1252.
    assert set(re.findall(r"\\u(\w{4})", text)) <= {f"{ord(letter):04x}" for letter in HEADER}


def test_names_that_the_encoding_lacks_are_escaped(mast, server):
    assert "\\u0141\\u0105ka" in in_cp1252("inspect", mast).stdout
    made = in_cp1252(
        "adduser", "Łucja", "--workspace", "Öland", "--role", "viewer", "--token", WINDSITE_DATA_DIR=server.data
    )
    assert made.stdout.startswith("\\u0141ucja is viewer of Öland.\nwst_")


@pytest.mark.parametrize("command", ["backup .", "verify", "changepassword olive"])
@pytest.mark.parametrize("folder", ["mistyped", "."])
def test_a_command_that_needs_an_installation_makes_none(tmp_path, command, folder):
    done = run(["windsite", *command.split()], check=False, cwd=tmp_path, env=environment(WINDSITE_DATA_DIR=folder))
    assert (done.returncode, "WINDSITE_DATA_DIR" in done.stderr, "Traceback" in done.stderr) == (1, True, False)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("command", ["help", "serve --help"])
def test_help_makes_no_folder(tmp_path, command):
    assert run(["windsite", *command.split()], env=environment(WINDSITE_DATA_DIR=tmp_path / "data")).stdout
    assert list(tmp_path.iterdir()) == []


def test_a_database_elsewhere_is_not_backed_up_without_its_folder(tmp_path, server):
    env = environment(WINDSITE_DATA_DIR="mistyped", DATABASE_URL=f"sqlite:///{server.data}/windsite.sqlite3")
    done = run(["windsite", "backup", "."], check=False, cwd=tmp_path, env=env)
    assert (done.returncode, "no data folder" in done.stderr, list(tmp_path.iterdir())) == (1, True, [])


def test_only_postgresql_needs_its_driver(server):
    command = [
        sys.executable,
        "-c",
        WITHOUT_DRIVER,
        "adduser",
        "sam",
        "--workspace",
        "Own",
        "--role",
        "owner",
        "--token",
    ]
    assert "wst_" in run(command, env=server.env).stdout
    refused = run(command, check=False, env=server.env | {"DATABASE_URL": "postgresql://127.0.0.1:1/none"})
    assert (refused.returncode, "pip install" in refused.stderr, "Traceback" in refused.stderr) == (1, True, False)
