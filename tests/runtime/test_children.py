import os
import signal
import subprocess
import sys
from contextlib import closing

import pytest

from orasp.runtime.children import Child, ChildFailed, ask

ECHO = "tests.runtime.echo"
PATIENCE = 60


def parent(code, **keywords):
    """Run a parent to its end. Its children share its pipes, so they must have ended too."""
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    code = f"import os, signal\nfrom orasp.runtime.children import Child\n{code}"
    return subprocess.run(
        [sys.executable, "-c", code], env=env, capture_output=True, timeout=PATIENCE, **keywords
    )


def test_a_child_loads_only_what_its_module_imports():
    assert not {"orasp", "numpy"} & ask(ECHO, "set(sys.modules)")


def test_what_a_library_prints_is_no_message():
    assert ask(ECHO, r"os.write(1, b'noise\n') and bytes(range(256))") == bytes(range(256))


def test_nobody_reads_standard_input_which_would_hang_numpy_on_windows():
    assert ask(ECHO, "os.read(0, 1)", PATIENCE) == b""


def test_a_failure_comes_with_its_status_and_all_that_was_printed():
    with pytest.raises(ChildFailed) as failure:
        ask(ECHO, "print('x' * 200_000, file=sys.stderr) or sys.exit(3)")
    assert (failure.value.status, failure.value.errors.strip()) == (3, b"x" * 200_000)


def test_a_child_that_takes_too_long_is_ended():
    with pytest.raises(TimeoutError):
        ask(ECHO, "time.sleep(3600)", 0.01)


def test_a_dead_child_is_the_end_of_its_channel():
    with closing(Child(ECHO)) as child:
        child.kill()
        child.process.wait()
        with pytest.raises(EOFError):
            child.receive()
        with pytest.raises(EOFError):
            child.send("1")


def test_a_busy_child_ends_with_its_parent():
    done = parent(f"Child({ECHO!r}).send('time.sleep(3600)'); os._exit(7)")
    assert (done.returncode, done.stderr) == (7, b"")


@pytest.mark.skipif(sys.platform == "win32", reason="it signals a process group")
def test_ctrl_c_spares_a_child_that_is_still_starting():
    code = (
        f"signal.signal(signal.SIGINT, lambda *_: None); child = Child({ECHO!r})\n"
        "os.killpg(0, signal.SIGINT); child.send('6 * 7'); print(child.receive())"
    )
    done = parent(code, start_new_session=True)
    assert (done.stdout, done.stderr) == (b"42\n", b"")


def test_on_emulated_windows_a_child_has_its_own_group_and_ignores_ctrl_c(monkeypatch):
    popen, flags = subprocess.Popen, []

    def windows_popen(*args, creationflags=0, **keywords):
        assert "process_group" not in keywords  # which Windows refuses
        flags.append(creationflags)
        monkeypatch.undo()
        return popen(*args, **keywords)

    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(subprocess, "Popen", windows_popen)
    assert ask(ECHO, "signal.getsignal(signal.SIGINT)") == signal.SIG_IGN
    assert flags == [0x200]
