import os
import sys
import time

import pytest

from app.base.jobs.capped import OverCapError, run_capped
from problems.errors import InputError


def refuse():
    print("noise")
    raise InputError("No.", "Нет.")


def test_the_work_is_done_in_another_process():
    assert run_capped(os.getpid, megabytes=50, seconds=60) != os.getpid()
    assert run_capped(bytes, 10**7, megabytes=50, seconds=60) == bytes(10**7)


def test_a_refusal_keeps_both_languages_and_a_fault_its_cause():
    with pytest.raises(InputError) as refusal:
        run_capped(refuse, megabytes=50, seconds=60)
    assert (refusal.value.message("en"), refusal.value.message("ru")) == ("No.", "Нет.")
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        run_capped(divmod, 1, 0, megabytes=50, seconds=60)


@pytest.mark.skipif(sys.platform != "linux", reason="memory is capped on Linux only")
def test_memory_is_capped():
    with pytest.raises(OverCapError, match="50 MB"):
        run_capped(bytearray, 10**8, megabytes=50, seconds=60)


def test_time_is_capped_and_a_crash_is_survived():
    with pytest.raises(OverCapError):
        run_capped(time.sleep, 600, megabytes=50, seconds=0.5)
    with pytest.raises(OverCapError):
        run_capped(os.abort, megabytes=50, seconds=60)
