import signal
import subprocess
import sys

import pytest

IN_POOL = "from highbay_workers import process; process.enter_pool(256)\n"


def in_a_pool_child(program):
    return subprocess.run([sys.executable, "-c", IN_POOL + program], capture_output=True, text=True)


def test_a_child_that_holds_the_interpreter_is_ended():
    ended = in_a_pool_child("with process.killed_after(0.1): sum(range(10**12))")
    assert ended.returncode == -signal.SIGALRM


def test_a_child_that_has_left_the_block_is_not():
    program = "import time\nwith process.killed_after(0.3): pass\ntime.sleep(0.5)"
    assert in_a_pool_child(program).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="memory is capped on Linux only")
def test_a_child_cannot_take_more_memory_than_its_cap():
    assert in_a_pool_child("bytearray(100 * 2**20)").returncode == 0
    assert "MemoryError" in in_a_pool_child("bytearray(300 * 2**20)").stderr
