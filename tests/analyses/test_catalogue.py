import pkgutil
from collections import Counter
from pathlib import Path

import pytest

import tfrdesk
from tfrdesk.analyses.catalogue import ANALYSES
from tfrdesk.core.form import LAST_FIELDS
from tfrdesk.gui.analyses.catalogue import LOOKS

PACKAGE = Path(tfrdesk.__file__).parent


@pytest.mark.parametrize("analysis", ANALYSES, ids=lambda analysis: analysis.name)
def test_each_analysis_has_widgets_a_sheet_and_the_same_rooms(analysis):
    assert analysis in LOOKS
    fields = analysis.study().form.fields
    assert fields == analysis.study().sheet.fields
    assert [field.key for field in fields[:3]] == ["id", "name", "year"]
    assert fields[-3:] == LAST_FIELDS
    rooms = {it.name for it in pkgutil.iter_modules([PACKAGE / "analyses" / analysis.name])}
    assert rooms >= {"inputs", "model", "run", "outputs", "study", "storage", "analysis", "api"}


def test_no_folder_is_crowded():
    sizes = Counter(path.parent for path in PACKAGE.rglob("*.py"))
    assert max(sizes.values()) <= 20
    assert sizes[PACKAGE] <= 5
