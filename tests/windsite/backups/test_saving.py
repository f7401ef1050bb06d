import errno
import hashlib
import json
import stat
import zipfile

import pytest
from django.core.files.storage import default_storage
from django.db.migrations.recorder import MigrationRecorder

from measurements.models import Upload
from windsite import __version__
from windsite.backups import saving


def manifest_of(path):
    with zipfile.ZipFile(path) as archive:
        return json.loads(archive.read("manifest.json"))


@pytest.fixture
def after_snapshots(monkeypatch):
    """Does one of these things after each snapshot, before its files are copied."""

    def arrange(*actions):
        take, waiting = saving._take, list(actions)

        def taking(rows):
            taken = take(rows)
            if waiting:
                waiting.pop(0)()
            return taken

        monkeypatch.setattr(saving, "_take", taking)

    return arrange


def erase(upload):
    Upload.objects.filter(pk=upload.pk).delete()
    default_storage.delete(upload.path)


def test_the_archive_says_what_it_holds_and_only_its_owner_reads_it(windsite, sent, deleted, owner, out, settings):
    session = owner.browser.session.session_key
    assert windsite("backup", out).code == 0
    manifest = manifest_of(out)
    assert (manifest["format_version"], manifest["windsite_version"]) == (1, __version__)
    assert "measurements.0001_initial" in manifest["migrations"]
    assert (manifest["tables"]["measurements.upload"]["rows"], manifest["tables"]["trash.deleted"]["rows"]) == (1, 1)
    assert manifest["files"] == {
        sent.path: {"bytes": 5, "sha256": hashlib.sha256(b"first").hexdigest()},
        deleted.path: {"bytes": 3, "sha256": hashlib.sha256(b"old").hexdigest()},
    }
    assert (stat.S_IMODE(out.stat().st_mode), list(out.parent.iterdir())) == (0o600, [out])
    with zipfile.ZipFile(out) as archive:
        everything = b"".join(map(archive.read, archive.namelist())).decode()
    assert [each in everything for each in (owner.user.password, settings.SECRET_KEY, session)] == [True, False, False]


def test_an_existing_file_is_left_and_a_folder_gets_a_dated_one(windsite, sent, out):
    out.write_text("last week's")
    refused = windsite("backup", out)
    assert (refused.code, out.read_text()) == (1, "last week's")
    assert "exists already" in refused.errors
    assert windsite("backup", out.parent).code == 0
    assert [sent.path in manifest_of(path)["files"] for path in out.parent.glob("windsite-2*.zip")] == [True]


def test_a_folder_that_is_not_there_is_not_taken_for_a_file(windsite, sent, out):
    refused = windsite("backup", f"{out}/")
    assert (refused.code, "no folder" in refused.errors, out.exists()) == (1, True, False)


def test_a_file_that_takes_the_name_meanwhile_is_left(windsite, sent, out, after_snapshots):
    after_snapshots(lambda: out.write_text("another's"))
    assert (windsite("backup", out).code, out.read_text(), list(out.parent.iterdir())) == (1, "another's", [out])


def test_a_place_that_will_not_do_is_refused(windsite, sent, out, settings):
    assert "No such file or directory" in windsite("backup", out / "below" / "backup.zip").errors
    assert "among the stored files" in windsite("backup", settings.MEDIA_ROOT / "backup.zip").errors


def test_a_database_that_is_blank_or_newer_is_refused(windsite, sent, out):
    MigrationRecorder.Migration.objects.create(app="measurements", name="9999_later")
    assert "newer Windsite" in windsite("backup", out).errors
    MigrationRecorder.Migration.objects.all().delete()
    assert "no Windsite database here" in windsite("backup", out).errors
    assert list(out.parent.iterdir()) == []


def test_a_file_that_is_replaced_meanwhile_brings_a_new_snapshot(
    windsite, sent, receive, out, after_snapshots, move_on
):
    second, later = receive("second"), []

    def replace_second():
        erase(second)
        Upload.objects.filter(pk=sent.pk).delete()
        later.append(receive("third"))

    after_snapshots(replace_second)
    assert windsite("backup", out).code == 0
    manifest = manifest_of(out)
    assert [list(manifest[key]) for key in ("files", "superseded", "damage")] == [[later[0].path], [sent.path], []]
    files = move_on()
    assert windsite("restore", out).code == 0
    assert [path.read_text() for path in files.rglob("*") if path.is_file()] == ["third"]
    assert Upload.objects.get().name == "third.csv"


def test_it_gives_up_if_files_never_stop_going(windsite, receive, out, after_snapshots):
    def replace():
        erase(upload := Upload.objects.get())
        receive(f"{upload.name}+")

    receive("first")
    after_snapshots(*[replace] * saving.MOST_SNAPSHOTS)
    assert "Files kept being removed" in windsite("backup", out).errors
    assert list(out.parent.iterdir()) == []


def test_a_damaged_store_is_saved_and_restored_loudly(windsite, sent, receive, out, settings, move_on):
    lost, changed = receive("lost"), receive("changed")
    default_storage.delete(lost.path)
    (settings.MEDIA_ROOT / changed.path).write_text("chAnged")
    results = [windsite("backup", out)]
    files = move_on()
    results += [windsite("restore", out), windsite("verify", out), windsite("verify")]
    for result in results:
        said = result.out + result.errors
        assert result.code == 3
        assert f"MISSING {lost.path}\n  It belongs to the upload “lost.csv, of Mast”, in the workspace Team" in said
        assert f"ALTERED {changed.path}" in said
    assert [(files / upload.path).read_text() for upload in (sent, changed)] == ["first", "chAnged"]
    assert Upload.objects.count() == 3


def test_a_file_that_cannot_be_read_gives_no_archive(windsite, sent, out, settings):
    (settings.MEDIA_ROOT / sent.path).unlink()
    (settings.MEDIA_ROOT / sent.path).mkdir()
    result = windsite("backup", out)
    assert (result.code, list(out.parent.iterdir())) == (1, [])
    assert f"Cannot read the stored file {sent.path}" in result.errors


def test_a_full_disk_leaves_nothing(windsite, sent, out, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(saving.os, "fsync", full)
    assert windsite("backup", out).errors == f"Cannot write {out}: No space left on device."
    assert list(out.parent.iterdir()) == []
