"""What a run's tables and figures depend on, besides the run."""

from typing import NamedTuple

from tfrdesk.analyses.mortality.inputs.published import PublishedTables


class View(NamedTuple):
    hide_counts: bool
    published_tables: PublishedTables
