"""What every installer says about the app."""

import platform
import tomllib

from installer.environment import ROOT
from tfrdesk.version import VERSION

COMMAND = "tfrdesk"
PUBLISHER = "The TFR Desk authors"
SUMMARY: str = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["description"]


def download_name(system: str, ending: str) -> str:
    machine = platform.machine().lower().replace("amd64", "x86_64")
    return f"{COMMAND}-{VERSION}-{system}-{machine}{ending}"
