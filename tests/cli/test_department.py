from tests.department.samples import BLOCKS, LOG, ROOMS, ROSTER, TUESDAY, case_list


def test_keep_use_back_up_forget_and_restore(run, run_json, tmp_path):
    paths = []
    for name, content in (case_list(TUESDAY), ROOMS, BLOCKS, ROSTER, LOG):
        paths.append(tmp_path / name)
        paths[-1].write_bytes(content)
    where, copy = ("--data-dir", tmp_path / "kept"), tmp_path / "copy"
    check = "check", paths[0], "--department", *where
    assert "No department is kept" in run(*check).stderr
    assert "nothing to keep" in run("department", "keep", paths[0], *where).stderr
    assert not where[1].exists()

    flags = "--code", "Q=day", "--map", "Dauer X=mean_min", "--currency", "€", "--keep-days", 0
    kept = run_json("department", "keep", *paths[1:], *flags, *where)
    assert (kept["rooms"], kept["anesthesiologists"], kept["log_cases"]) == (3, 3, 20)
    assert (kept["settings"], kept["keep_days"]) == ({"currency": "€"}, None)
    day = run_json(*check)
    assert [room["room_id"] for room in day["rooms"]] == ["OR1", "OR3"]
    assert "Q=day" in run("department", *where, "show").stdout

    assert run("department", "backup", where[1] / "department.sqlite", *where).exit_code == 2
    assert run_json("department", "backup", copy, *where)["backup"] == str(copy)
    assert run_json("department", "forget", "--only", "log", *where)["log_cases"] == 0
    assert not run_json("department", "forget", *where)["kept"]
    assert run("department", "restore", paths[1], *where).exit_code == 2
    assert run_json("department", "restore", copy, *where)["log_cases"] == 20
    assert run_json(*check) == day
