"""Files that priors and plots draw on, besides the sheets."""

import os
import pkgutil
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from tfrdesk.core.places.gis_files import FILE_FILTER
from tfrdesk.project.document import Project


class SideFile(NamedTuple):
    title: str
    reader: str
    """As "module:function", so that the window can leave the reading to a child process."""
    use: Callable[[Project, Any, str], Project]
    """Takes what was read, and the file's name."""
    filter: str = "All files (*)"

    def added_to(self, project: Project, path: str | os.PathLike[str] | None) -> Project:
        if not path:
            return project
        return self.use(project, pkgutil.resolve_name(self.reader)(Path(path)), Path(path).name)


BOUNDARIES = SideFile(
    "boundaries",
    "tfrdesk.core.places.boundaries:read_boundaries",
    lambda project, outlines, _: replace(project, boundaries=outlines),
    FILE_FILTER,
)
