"""Says which setting of a CDC WONDER query would fill the holes in its export."""

from tfrdesk.importing.choices import Findings
from tfrdesk.importing.records.records import Records, State

_OPTIONS = {"Show Zero Values": "Show Zero Values", "Show Suppressed": "Show Suppressed Values"}


def is_wonder(records: Records) -> bool:
    """An export may have lost its footer, but not its first heading."""
    return "Group By" in records.query or (
        "\nNotes\n" in f"\n{records.about}" and " Code\n" in records.about
    )


def advise(records: Records, findings: Findings) -> None:
    if not is_wonder(records):
        return
    frame = records.frame
    areas, periods = ({each[part] for each in records.populations} for part in (slice(2), 2))
    size = len(areas) * len(periods) * frame["sex"].nunique() * frame["age"].nunique()
    is_off = [f"“{box}”" for key, box in _OPTIONS.items() if records.query.get(key) != "True"]
    if is_off and len(frame.drop_duplicates(["population", "sex", "age"])) < size:
        findings.note(
            f"CDC WONDER left rows out of this export. To get them, tick {' and '.join(is_off)} "
            "under “Other options”, and export it again."
        )
    if (frame["state"] == State.SUPPRESSED).any():
        findings.note(
            "CDC WONDER suppresses counts from 1 to 9. For fewer of those, take Year or Sex out of "
            "“Group Results By”, or choose larger areas."
        )
