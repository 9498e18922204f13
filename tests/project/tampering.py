"""Makes altered copies of a saved project."""

import json
import zipfile
from pathlib import Path

SAVED = Path(__file__).parent / "saved"
FORMAT_1 = SAVED / "format_1.tfrproj"


def rewritten(folder, name, change, original=FORMAT_1):
    """With the members whose names end so passed through ``change``. None removes one."""
    path = folder / "changed.tfrproj"
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(path, "w") as new:
        for member in old.namelist():
            content = change(old.read(member)) if member.endswith(name) else old.read(member)
            if content is not None:
                new.writestr(member, content)
    return path


def with_manifest(folder, edit, original=FORMAT_1):
    def change(content):
        manifest = json.loads(content)
        edit(manifest)
        return json.dumps(manifest)

    return rewritten(folder, "manifest.json", change, original)


def with_a_damaged_run(folder):
    """The first of the three runs, whose name is First."""
    return rewritten(folder, "draws/tfr.npy", lambda content: content[:-9])
