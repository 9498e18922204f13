"""Runs a frozen app as it would run on a computer that has no Python and no compiler."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
import pandas as pd
import pyreadstat

from installer.bootstrap import has_display
from tfrdesk.analyses.samples import INDIA, KANAMARI, SIMULATED
from tfrdesk.running.sampling.cache import MACHINE_CODE

_PATIENCE_SECONDS = 1200
_PLACE = "Новосибирская область"
_COUNTS = (
    ["id", "name", "year", "children_0_4", *(f"women_{age}_{age + 4}" for age in range(15, 50, 5))],
    ["50", _PLACE, "2020", "900", *["500"] * 7],
)


def check_bundle(command: Path) -> None:
    """Exit with the reason, unless every check passes."""
    with tempfile.TemporaryDirectory(prefix="tfrdesk é ") as name:
        home = Path(name)
        print("Self-testing it with an empty PATH.", flush=True)
        _run(command, home, home, "--self-test")
        _check_importing(command, home)
        _check_files_of_people(command, home)
        _check_the_other_analyses(command, home)
        _run(command, home, home, "export", str(KANAMARI.path), "--out=report.pdf")
        _check_nothing_was_compiled(command, home)
    print(
        "It imports files, builds life tables and writes a PDF, and has compiled nothing.",
        flush=True,
    )


def _check_nothing_was_compiled(command: Path, home: Path) -> None:
    """The cache must hold the bundle's own machine code, all of it and no other."""

    def machine_code(folder: Path, pattern: str) -> dict[tuple[str, ...], bytes]:
        return {path.parts[-2:]: path.read_bytes() for path in folder.glob(pattern)}

    bundle = command.parents[sys.platform == "darwin"]
    carried = machine_code(bundle, f"**/compiled/*/{MACHINE_CODE}")
    if not carried or machine_code(home, f"cache/*/{MACHINE_CODE}") != carried:
        sys.exit("The bundle didn't use the compiled models that it should carry.")


def _check_importing(command: Path, home: Path) -> None:
    """A spreadsheet and a legacy encoding each take a library that the self-test doesn't."""
    workbook = openpyxl.Workbook()
    for row in _COUNTS:
        workbook.worksheets[0].append(row)
    workbook.save(home / "counts.xlsx")
    (home / "counts.txt").write_text("\n".join(map("\t".join, _COUNTS)), "cp1251")
    for name in ("counts.xlsx", "counts.txt"):
        _run(command, home, home, "import", name, "--kind=counts", f"--out={name}.csv")
        if ",".join(_COUNTS[1]) not in (home / f"{name}.csv").read_text("utf-8"):
            sys.exit(f"The bundle misread {name}.")


def _check_files_of_people(command: Path, home: Path) -> None:
    """Their readers are native libraries, which load further parts only once they are used."""
    ages = [1, 2, 3, *range(15, 50, 5)]
    weights = [150.0] * 3 + [250.0] * 7
    people = pd.DataFrame({"sex": [1, 1, 1] + [2] * 7, "age": ages}).assign(weight=weights)
    people = pd.concat([people, people], ignore_index=True).assign(area=_PLACE, year=2020)
    people.to_csv(home / "people.txt", index=False)
    people.to_parquet(home / "people.parquet")
    pyreadstat.write_dta(people, home / "people.dta")
    pyreadstat.write_sav(people, home / "people.zsav", compress=True)
    for name in ("people.txt", "people.parquet", "people.dta", "people.zsav"):
        _run(command, home, home, "import", name, "--kind=counts", f"--out={name}.csv")
        if ",".join(_COUNTS[1][1:]) not in (home / f"{name}.csv").read_text("utf-8"):
            sys.exit(f"The bundle misread {name}.")


def _check_the_other_analyses(command: Path, home: Path) -> None:
    """Mortality has two models and a sampler of its own."""
    quick = ("--chains=2", "--warmup=100", "--draws=100")
    for model in (["--model=published"], ["--model=recommended", "--method=mcmc"]):
        deaths = f"--deaths={SIMULATED.path}"
        _run(command, home, home, "mortality", deaths, "--out=tables", *model, *quick)
    _run(command, home, home, "reproduction", str(INDIA.path), "--out=india.csv")
    if (
        len(list((home / "tables").iterdir())) != 3
        or "2.89552" not in (home / "india.csv").read_text()
    ):
        sys.exit("The bundle's life tables are missing or wrong.")


def _run(command: Path, home: Path, working_folder: Path, *arguments: str) -> None:
    environment = os.environ | {"TFRDESK_HOME": str(home), "NUMBA_CPU_NAME": "another"}
    words = [str(command), *arguments]
    if has_display():
        environment["PATH"] = ""
    else:
        words = ["xvfb-run", "--auto-servernum", "env", "PATH=", *words]
    if subprocess.call(words, cwd=working_folder, env=environment, timeout=_PATIENCE_SECONDS):
        sys.exit(f"This failed in the bundle, for the reason above: tfrdesk {' '.join(arguments)}")


if __name__ == "__main__":
    check_bundle(Path(sys.argv[1]).absolute())
