import io
import json
import random
import subprocess
import sys
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from tests.project.tampering import FORMAT_1, rewritten, with_a_damaged_run, with_manifest
from tests.support import fertility_of, load_project, open_project, project_of, sheet_of
from tfrdesk import cli
from tfrdesk.analyses.fertility.inputs.counts import FIELDS
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.core.errors import FileError
from tfrdesk.project import limits
from tfrdesk.project.file import save_project

WHOLE = load_project(FORMAT_1)
FIRST = f"runs/{WHOLE.runs[0].id}"


def test_a_newer_format_asks_for_an_update_and_is_left_untouched(tmp_path, capsys):
    path = with_manifest(tmp_path, lambda manifest: manifest.update(format_version=99, novel=1))
    before = path.read_bytes()
    assert cli.main(["estimate", str(path), "--out", str(path)]) == 2
    assert "newer TFR Desk. Update" in capsys.readouterr().err
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize(
    ("name", "change", "reason"),
    [
        ("manifest.json", lambda _: None, "manifest.json is missing"),
        ("manifest.json", lambda _: '{"name": "a web app"}', "another program"),
        ("manifest.json", lambda _: "[" * 100_000, "recursion"),
        ("manifest.json", lambda text: text.replace(b'"upper"', b'"top"', 1), "top"),
        ("manifest.json", lambda text: text.replace(b'"chains": 3', b'"chains": 0'), "chains"),
        ("fertility/counts.csv", lambda text: text + b"1,2\n", "wrong length"),
        ("fertility/counts.csv", lambda text: b"x" + text, "wrong columns"),
    ],
)
def test_damage_to_the_inputs_is_refused_with_the_reason(tmp_path, name, change, reason):
    with pytest.raises(FileError, match=f"damaged.*{reason}.*backup"):
        load_project(rewritten(tmp_path, name, change))


def test_a_missing_prior_never_takes_the_default(tmp_path):
    path = with_manifest(tmp_path, lambda it: it["fertility"]["priors"]["tfr"].pop("upper"))
    with pytest.raises(FileError, match="“upper” is missing"):
        load_project(path)


def assert_only_the_first_run_is_lost(path, reason):
    project, _, (loss,) = open_project(path)
    assert replace(project, runs=()) == replace(WHOLE, runs=())
    assert [run.id for run in project.runs] == [run.id for run in WHOLE.runs[1:]]
    np.testing.assert_equal(project.runs[1].result.draws, WHOLE.runs[2].result.draws)
    assert "“First” is damaged" in loss
    assert reason in loss


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda run: run["sampler"].update(draws=90_000), "doesn't match"),
        (lambda run: run.update(id="../x"), "id"),
        (lambda run: run.update(result=None), "state"),
        (lambda run: run.update(analysis="migration"), "migration"),
        (lambda run: run["priors"]["tfr"].pop("upper"), "upper"),
    ],
)
def test_a_damaged_record_costs_only_its_run(tmp_path, edit, reason):
    path = with_manifest(tmp_path, lambda manifest: edit(manifest["runs"][0]))
    assert_only_the_first_run_is_lost(path, reason)


@pytest.mark.parametrize(
    ("member", "change", "reason"),
    [
        ("counts.csv", lambda text: text.replace(b"120.5", b"many"), "Children"),
        ("counts.csv", lambda text: b"\xff" + text, "decode"),
        ("draws/k.npy", lambda _: None, "k.npy is missing"),
        ("steps/energy.npy", lambda content: content + b"more", "energy.npy"),
    ],
)
def test_a_damaged_member_costs_only_its_run(tmp_path, member, change, reason):
    assert_only_the_first_run_is_lost(rewritten(tmp_path, f"{FIRST}/{member}", change), reason)


def test_damaged_boundaries_cost_only_the_map(tmp_path):
    project, _, (loss,) = open_project(rewritten(tmp_path, ".geojson", lambda _: None))
    assert (project.boundaries, len(project.runs)) == (None, 3)
    assert "boundaries" in loss


def test_the_command_tells_of_damage_and_keeps_the_original_that_it_saves_over(tmp_path, caplog):
    path = with_a_damaged_run(tmp_path)
    before = path.read_bytes()
    words = ["estimate", str(path), "--method", "exact", "--skip-invalid", "--out", str(path)]
    assert cli.main(words) == 0
    assert "“First” is damaged" in caplog.text
    assert "kept as" in caplog.text
    assert (tmp_path / "changed (damaged).tfrproj").read_bytes() == before
    assert not open_project(path).losses


def test_opening_runs_no_code_and_writes_nothing(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    pickled = io.BytesIO()
    np.save(pickled, np.full((2, 50, 3), Trap()), allow_pickle=True)
    path = rewritten(tmp_path, "draws/tfr.npy", lambda _: pickled.getvalue())
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(str(tmp_path / "unpacked"), "text")
    assert_only_the_first_run_is_lost(path, "tfr.npy")
    assert list(tmp_path.iterdir()) == [path]


def test_random_damage_is_told_of_or_harmless(tmp_path):
    original, rng = FORMAT_1.read_bytes(), random.Random(0)
    path, noticed = tmp_path / "damaged.tfrproj", 0
    for _ in range(300):
        place = rng.randrange(len(original))
        rest = b"" if rng.random() < 0.2 else rng.randbytes(1) + original[place + 1 :]
        path.write_bytes(original[:place] + rest)
        try:
            project, _, losses = open_project(path)
        except FileError:
            noticed += 1
            continue
        noticed += bool(losses)
        assert fertility_of(project).counts == fertility_of(WHOLE).counts
        assert len(project.runs) + bool(project.boundaries) + len(losses) == 4
        for run in (run for run in project.runs if run.result):
            np.testing.assert_equal(run.result.draws, WHOLE.find_run(run.id).result.draws)
    assert noticed > 200


def test_what_could_not_be_opened_is_not_saved(tmp_path):
    with pytest.raises(FileError, match=r"too large to open.*cell"):
        save_project(project_of(FertilityStudy(sheet_of(["x" * 200_000]))), tmp_path / "a.tfrproj")
    assert not list(tmp_path.iterdir())


def test_rows_beyond_the_limit_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 3)
    with pytest.raises(FileError, match="over 3 rows"):
        load_project(FORMAT_1)


def swollen(path, name, start, filler, megabytes, claimed=None, method=zipfile.ZIP_DEFLATED):
    """The saved project, with one member that is far larger than the file."""
    rewritten(path.parent, name, lambda _: None).rename(path)
    with zipfile.ZipFile(path, "a", method, compresslevel=1) as archive:
        with archive.open(name, "w") as member:
            member.write(start)
            for _ in range(megabytes):
                member.write(filler * (10**6 // len(filler)))
        archive.getinfo(name).file_size = claimed or archive.getinfo(name).file_size


def with_vast_shapes(path):
    """A run whose record asks for 16,000 times the draws that it has."""
    vast = {"chains": 16, "draws": 100_000}
    with_manifest(path.parent, lambda it: it["runs"][0]["sampler"].update(vast)).rename(path)


def with_many_members(path):
    """Each is within its own limit, and together they claim 45 GB."""
    path.write_bytes(FORMAT_1.read_bytes())
    with zipfile.ZipFile(path, "a") as archive:
        for number in range(30):
            archive.writestr(f"{number}.npy", "")
            archive.getinfo(f"{number}.npy").file_size = 1_500_000_000


OPEN_UNDER_A_CAP = """
import json, resource, sys, psutil
from pathlib import Path
from tfrdesk.core.errors import FileError
from tests.support import open_project
cap = psutil.Process().memory_info().vms + 250_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
told = {}
for path in Path(sys.argv[1]).iterdir():
    try:
        told[path.name] = " ".join(open_project(path).losses) or "opened"
    except FileError as error:
        told[path.name] = str(error)
print(json.dumps(told))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux caps a process's memory.")
def test_the_limits_hold_under_a_memory_cap(tmp_path):
    counts, heading = "fertility/counts.csv", ",".join(it.key for it in FIELDS).encode() + b"\n"
    (tmp_path / "whole").write_bytes(FORMAT_1.read_bytes())
    swollen(tmp_path / "manifest", "manifest.json", b"[", b"[],", 40)
    swollen(tmp_path / "lists", "manifest.json", b"[", b"[],", 30)
    swollen(tmp_path / "understated", "manifest.json", b"", b" ", 300, claimed=1000)
    swollen(tmp_path / "bzip2", "manifest.json", b"", b" ", 1, method=zipfile.ZIP_BZIP2)
    swollen(tmp_path / "line", counts, heading, b",", 100)
    swollen(tmp_path / "row", counts, heading, b'"' + b"\n" * 20 + b"x" * 900 + b'",', 100)
    swollen(tmp_path / "rows", counts, heading, b"," * (len(FIELDS) - 1) + b"\n", 100)
    with_vast_shapes(tmp_path / "shapes")
    with_many_members(tmp_path / "members")
    command = [sys.executable, "-c", OPEN_UNDER_A_CAP, tmp_path]
    told = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    expected = {
        "whole": "opened",
        "manifest": "manifest.json unpacks to over 32 MB",
        "lists": "doesn't fit in the free memory",
        "understated": "Bad CRC",
        "bzip2": "unusual method",
        "line": "a row of over",
        "row": "a row of over",
        "rows": "doesn't fit in the free memory",
        "shapes": "doesn't match the run's settings",
        "members": "it unpacks to over 32.0 GB",
    }
    assert {name: told[name] for name, text in expected.items() if text not in told[name]} == {}
