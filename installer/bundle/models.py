"""Compiles every model, for the bundle to carry."""

import contextlib
import os
import pkgutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from installer.environment import ROOT
from tfrdesk.analyses.catalogue import ANALYSES
from tfrdesk.core.progress import ignore
from tfrdesk.running.sampling.baseline import use_baseline_processor


@contextlib.contextmanager
def compiling(home: Path) -> Iterator[list[Path]]:
    """Compiles in another process meanwhile. At the end, the list holds the files to carry."""
    compiled: list[Path] = []
    command = [sys.executable, "-m", __name__]
    environment = os.environ | {"TFRDESK_HOME": str(home)}
    with subprocess.Popen(command, cwd=ROOT, env=environment) as compiler:
        yield compiled
    if compiler.returncode:
        sys.exit("A model couldn't be compiled, for the reason above.")
    compiled += (path for path in home.glob("cache/*/*") if path.is_file())


def compile_all() -> None:
    for method in (analysis.method for analysis in ANALYSES):
        for function in filter(None, (method.preparation, *method.other_models)):
            pkgutil.resolve_name(function)(ignore)


if __name__ == "__main__":
    use_baseline_processor()
    compile_all()
