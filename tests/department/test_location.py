"""Where the store goes, and the folders that could lose it."""

import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from orasp.department import location
from orasp.department.errors import StoreError
from orasp.department.location import FILE_NAME, folder_warning, usual_folder

STORE_PYTHON = "PythonSoftwareFoundation.Python.3.13_qbz5n2kfra8p0"


@pytest.mark.parametrize(
    ("folder", "risk"),
    [
        ("OneDrive - General Hospital/orasp", "synced"),
        ("Dropbox/orasp", "synced"),
        (f"Packages/{STORE_PYTHON}/LocalCache/Local/orasp", "uninstalled"),
    ],
)
def test_a_folder_that_could_lose_the_store_is_named(tmp_path, folder, risk):
    assert risk in folder_warning(tmp_path / folder)
    assert folder_warning(tmp_path / "dropbox-notes") == ""


@pytest.mark.skipif(os.name != "posix", reason="needs mount points")
def test_the_nearest_mount_tells_a_network_drive(tmp_path, monkeypatch):
    kinds = {"/": "ext4", tmp_path / "ward": "cifs", tmp_path / "ward/disk": "ext4"}
    mounts = [SimpleNamespace(mountpoint=str(place), fstype=k) for place, k in kinds.items()]
    monkeypatch.setattr(location.psutil, "disk_partitions", lambda all: mounts)
    assert "network drive" in folder_warning(tmp_path / "ward/orasp")
    assert folder_warning(tmp_path / "ward/disk/orasp") == folder_warning(tmp_path / "ward2") == ""


def test_the_microsoft_stores_python_uses_the_home_folder_and_loses_no_store(tmp_path, monkeypatch):
    local, home = tmp_path / "Local", tmp_path / ".orasp"
    monkeypatch.delenv(location.FOLDER_VARIABLE)
    monkeypatch.setattr(location, "user_data_path", lambda *_, **__: local)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)

    def chosen():
        for prefix in ("C:/Python313", f"C:/Program Files/WindowsApps/{STORE_PYTHON}"):
            windows = SimpleNamespace(platform="win32", base_prefix=prefix)
            monkeypatch.setattr(location, "sys", windows)
            yield usual_folder()

    assert list(chosen()) == [local, home]
    for folder in (home, local):
        folder.mkdir()
        (folder / FILE_NAME).touch()
        assert list(chosen()) == [folder, folder]


def test_a_folder_that_may_not_be_read_is_not_taken_for_empty(store, tmp_path, monkeypatch):
    really_stat = os.stat

    def guarded(path, **keywords):
        if str(path).startswith(f"{store.folder}{os.sep}"):
            raise PermissionError(13, "Permission denied")
        return really_stat(path, **keywords)

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", guarded)
        patch.setattr(Path, "exists", lambda path: False)  # as from 3.14
        for act in (store.days, store.forget, lambda: store.backup(tmp_path / "copy")):
            with pytest.raises(StoreError, match="not yours to open"):
                act()
    assert store.days()
