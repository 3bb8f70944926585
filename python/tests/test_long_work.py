"""Long work shows progress, lets other threads run, and stops on Ctrl+C."""

import multiprocessing
import signal
import subprocess
import sys

import pytest

from probelab import Instance

# It goes on only once its work has been interrupted, and that work's thread has ended.
PROGRAM = """
import itertools, signal, threading, probelab
signal.signal(signal.SIGINT, signal.default_int_handler)
instance = probelab.Instance.example("first-look")
def endless(v):
    while True:
        pass
try:
    {work}
except KeyboardInterrupt:
    for thread in threading.enumerate():
        if thread.name == "probelab":
            thread.join()
    print("stopped", instance.evaluate("dp-greedy").method)
"""


@pytest.mark.parametrize(
    ("work", "progress"),
    [
        ("instance.evaluate('min-degree', trials=10**9)", "of 1,000,000,000 runs"),
        ("instance.evaluate(lambda v: v.options, trials=10**9)", "of 1,000,000,000 runs"),
        ("instance.bound('prophet', trials=10**9)", "Computing prophet"),
        ("instance.run(endless)", "Running endless"),
        ("probelab.compare([instance] * 3, ['ranking', endless], trials=10**9)", "graph 1 of 3"),
    ],
)
def test_ctrl_c(work, progress):
    program = [sys.executable, "-c", PROGRAM.format(work=work)]
    with subprocess.Popen(program, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        try:
            # The main thread draws this, which it could not if the engine held the GIL.
            assert any(progress in line for line in child.stderr)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "stopped exact\n"
        finally:
            child.kill()


def sampled(instance):
    return instance.evaluate("min-degree", trials=1_000)


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_process_that_forks_after_sampling_can_sample_again():
    instance = Instance.example("first-look")
    here = sampled(instance)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(sampled, [instance] * 2).get(timeout=60) == [here] * 2
