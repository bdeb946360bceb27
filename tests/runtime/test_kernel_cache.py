from orasp.runtime.kernel_cache import kernel_sources


def test_a_new_kernel_and_the_homes_of_its_constants_are_found(tmp_path):
    files = {
        "compiling": "import numba",
        "new": "from ward.compiling import kernel\nfrom ward.limits import MOST",
        "limits": "from ward import (\n    hours,\n)\nfrom .rates import RATE",
        "hours": "import ward.limits",
        "rates": "RATE = 1",
        "page": "from ward.new import run  # it only calls a kernel",
    }
    (package := tmp_path / "ward").mkdir()
    for name, text in files.items():
        (package / f"{name}.py").write_text(text)
    assert {path.stem for path in kernel_sources(package)} == set(files) - {"page"}


def test_the_package_has_its_kernels_found():
    assert "compiling" in {path.stem for path in kernel_sources()}
