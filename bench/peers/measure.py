"""Time and memory inside a trial, as in bench/harness/measure.js."""

import re
import resource
import sys
import time
from pathlib import Path


def _linux_bytes(field):
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def peak_bytes():
    if sys.platform == "linux":
        return _linux_bytes("VmHWM")
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(work):
    """Runs work once. Returns its value, and its seconds and extra peak megabytes."""
    if sys.platform == "linux":
        Path("/proc/self/clear_refs").write_text("5")
    before = peak_bytes()
    start = time.perf_counter()
    value = work()
    seconds = time.perf_counter() - start
    return value, {"seconds": seconds, "megabytes": (peak_bytes() - before) / 1e6}


def seconds_per_call(work, calls):
    """The seconds for one call of a short work(index): the best mean of five rounds."""
    rounds = []
    for _ in range(5):
        start = time.perf_counter()
        for index in range(calls):
            work(index)
        rounds.append((time.perf_counter() - start) / calls)
    return min(rounds)
