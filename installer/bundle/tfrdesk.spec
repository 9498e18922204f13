# PyInstaller runs this file. The recipe is in a module, where it is linted and type-checked.
from pathlib import Path

from installer.bundle import recipe

recipe.build(Path(workpath))
