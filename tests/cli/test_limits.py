"""Input past a limit is refused, by a command that has little memory and processor time."""

import time
import zipfile

import pytest
import xlsxwriter
from click.testing import CliRunner

from orasp.cli import main
from orasp.runtime.pool import ProcessPool

resource = pytest.importorskip("resource", reason="there are no resource limits here")
HEADER = "specialty,mean_min,count\n"


def huge_file(path):
    with path.open("wb") as file:
        file.truncate(200_000_000)


def zip_bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("cases.csv", "w") as member,
    ):
        for _ in range(41):
            member.write(bytes(10_000_000))


def far_cell(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "specialty")
        sheet.write(1_048_575, 16_383, "stray")


def text(content):
    return lambda path: path.write_text(content())


def run_capped(words):
    """Run a command, and return its status and errors. One that crashes raises."""
    resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
    hard = resource.getrlimit(resource.RLIMIT_CPU)[1]
    resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + 30, hard))
    outcome = CliRunner().invoke(main, words, catch_exceptions=False)
    return outcome.exit_code, outcome.stderr


@pytest.fixture(scope="module")
def process():
    with pytest.MonkeyPatch.context() as patch, ProcessPool(1) as pool:
        patch.setenv("OPENBLAS_NUM_THREADS", "1")
        yield pool


@pytest.mark.parametrize(
    ("write", "words", "message"),
    [
        (huge_file, ["check"], "more than 150 MB"),
        (zip_bomb, ["check"], "MB unpacked"),
        (far_cell, ["check"], "cells"),
        (text(lambda: HEADER + "A,60,1\n" * 1_100_000), ["check"], "1,000,000 rows"),
        (text(lambda: "x," * 2_000 + "\n"), ["check"], "1,000 columns"),
        (text(lambda: HEADER + "A,60,1000000000\n"), ["check"], "The count is"),
        (text(lambda: HEADER + "A,60,2000\n" * 2_000), ["check"], "a day can hold 2,000"),
        (text(lambda: HEADER + "A,60,1\n" * 50_000), ["check"], "the limit is 2,000"),
        (text(lambda: HEADER + "A,60,1\n"), ["solve", "--scenarios", "1000000000"], "20,000"),
        (
            text(lambda: HEADER + "A,60,1\n"),
            ["sweep", "--rates", ",".join(map(str, range(99)))],
            "2 to 25",
        ),
    ],
    ids=[
        "file",
        "unpacked",
        "sheet",
        "rows",
        "columns",
        "count",
        "counts",
        "cases",
        "scenarios",
        "sweep",
    ],
)
def test_a_limit_is_refused_clearly(process, tmp_path, write, words, message):
    write(path := tmp_path / "cases")
    status, errors = process.submit(run_capped, [*words, str(path)]).result()
    assert (status, "Traceback" in errors) == (2, False)
    assert message in errors
