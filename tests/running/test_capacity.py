import subprocess
import sys

import pytest

from tfrdesk import cli
from tfrdesk.analyses.samples import GEORGIA, SIMULATED
from tfrdesk.core import memory

only_linux = pytest.mark.skipif(sys.platform != "linux", reason="It uses Linux's accounts.")


def test_a_run_too_large_for_any_computer_is_refused_with_advice(capsys):
    vast = ["--chains", "16", "--draws", "100000", "--thin", "100"]
    assert cli.main(["estimate", str(GEORGIA.path), *vast]) == 2
    told = capsys.readouterr().err
    assert "GB of memory" in told
    assert "use the exact method" in told
    assert "Sampling" not in told


def test_a_mortality_run_is_refused_with_its_own_advice(capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(memory, "available", lambda: 300_000_000)
    words = ["--model", "published", "--deaths", str(SIMULATED.path), "--out", str(tmp_path)]
    assert cli.main(["mortality", *words]) == 2
    assert "300 MB is free. Lower the draws or chains, group" in capsys.readouterr().err


def printed_by(code):
    command = [sys.executable, "-c", code]
    return map(int, subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.split())


@only_linux
def test_a_cap_on_the_process_counts():
    (free,) = printed_by("""
import resource, psutil
from tfrdesk.core import memory
cap = psutil.Process().memory_info().vms + 50_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
print(memory.available())
""")
    assert 40_000_000 < free <= 50_000_000


@only_linux
@pytest.mark.usefixtures("awkward_project")  # Compiling would take memory of its own.
def test_the_estimate_for_fertility_is_a_little_above_the_peak():
    estimate, peak = printed_by("""
import re
from dataclasses import replace
from pathlib import Path
from tests.support import load_project
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.analyses.fertility.run import engine, memory
spec = load_project(GEORGIA.path).runs[-1].spec
spec = replace(spec, settings=replace(spec.settings, chains=2, draws=1000, thin=2))
engine.sample(spec)
peak = re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())
print(memory.bytes_needed(spec), 1024 * int(peak[1]))
""")
    assert peak < estimate < 1.6 * peak
