import pytest


@pytest.fixture(autouse=True, scope="session")
def spare_data_folder(tmp_path_factory):
    """No test, and no process that one starts, may reach the user's own department."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ORASP_DATA_DIR", str(tmp_path_factory.mktemp("data") / "orasp"))
        yield
