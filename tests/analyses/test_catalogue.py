import pytest

from tfrdesk.analysis import Analysis
from tfrdesk.core.form import USE_FIELD
from tfrdesk.gui.analyses.catalogue import LOOKS
from tfrdesk.project.document import SHEETS, Project
from tfrdesk.results.catalogue import OUTPUTS
from tfrdesk.running.methods import METHODS


@pytest.mark.parametrize("analysis", Analysis)
def test_each_analysis_is_in_every_table(analysis):
    assert all(analysis in table for table in (METHODS, SHEETS, OUTPUTS, LOOKS))
    fields = Project().form(analysis).fields
    assert fields == Project().sheet(analysis).fields
    assert [field.key for field in fields[:3]] == ["id", "name", "year"]
    assert fields[-1] == USE_FIELD
