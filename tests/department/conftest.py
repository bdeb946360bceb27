import shutil

import pytest

from orasp.department import database
from orasp.department.store import Department
from tests.department.samples import kept, publish_monday


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(database, "LOCK_SECONDS", 0.02)


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    store = kept(tmp_path_factory.mktemp("original") / "kept")
    publish_monday(store)
    return store


@pytest.fixture
def store(original, tmp_path):
    """A department with Monday saved, as revision 1, and published."""
    return Department(shutil.copytree(original.folder, tmp_path / "kept"))
