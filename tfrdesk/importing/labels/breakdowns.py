"""Finds what else tells rows or columns apart, and sees that nobody is counted twice."""

from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import EACH, SUM, Choices, Doubt, Findings
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.labels.labelled import Facets
from tfrdesk.importing.labels.sections import SECTIONS
from tfrdesk.importing.words import vocabulary
from tfrdesk.importing.words.vocabulary import mentions, tokens

LEXIS_SQUARE = "RR"


def needed(facets: Facets, known: list[Dimension], candidates: list[Dimension]) -> list[Dimension]:
    """Of the candidates, those without which different rows would look the same."""
    size, key = len(facets.places), facets.key(known)
    chosen: list[Dimension] = []
    usable = [each for each in candidates if _spans_ages(each, facets)]
    while usable and (repeats := size - dimension.distinct(key)):
        keys = [dimension.crossed([key, each.codes], size) for each in usable]
        gains = [dimension.distinct(each) - dimension.distinct(key) for each in keys]
        best = max(range(len(usable)), key=lambda i: (gains[i], _is_worded(usable[i])))
        # A few stray headings, such as "Selected ages", are no breakdown.
        is_stray = usable[best].title == SECTIONS and repeats < size / 4
        if gains[best] < 0.3 * min(repeats, size - repeats) or is_stray:
            break
        key = keys[best]
        chosen.append(usable.pop(best))
    return chosen


def _spans_ages(candidate: Dimension, facets: Facets) -> bool:
    """A serial number, or a code for each series, would tell rows apart and mean nothing."""
    pairs = dimension.distinct(dimension.crossed([candidate.codes, facets.age], len(facets.age)))
    return len(facets.ages) < 3 or pairs >= 2 * len(candidate.levels)


def _is_worded(candidate: Dimension) -> bool:
    return any(len(level) > 3 and level[0].isalpha() for level in candidate.levels[:5])


def total_of(breakdown: Dimension) -> str | None:
    totals = [
        level
        for level in breakdown.levels
        if mentions(level, vocabulary.TOTAL | vocabulary.BOTH_SEXES) or set(tokens(level)) == {"t"}
        if not mentions(level, vocabulary.REMAINDER)
    ]
    everyone = (each for each in breakdown.levels if folded(each) in vocabulary.POPULATION)
    return min(totals or everyone, key=len, default=None)


def is_additive(breakdown: Dimension) -> bool:
    """Whether it parts people into kinds, as urban and rural do, rather than into areas."""
    levels = [mentions(level, vocabulary.BREAKDOWN_LEVELS) for level in breakdown.levels[:50]]
    are_kinds = sum(levels) > 0.3 * len(levels) and (sum(levels) > 1 or len(levels) < 3)
    names = sorted(map(folded, breakdown.levels[:3]), key=len)
    are_kinds |= is_lexis(breakdown)
    are_kinds |= len(names) == 2 and names[1] in (f"non-{names[0]}", f"not {names[0]}")
    return are_kinds or mentions(breakdown.title, vocabulary.BREAKDOWN)


def decide(breakdown: Dimension, can_sum: bool, choices: Choices, findings: Findings) -> str:
    """One of the levels, ``SUM`` or ``EACH``."""
    flag = f'--group "{breakdown.title}=LEVEL", ={SUM} or ={EACH}'
    chosen = {folded(title): level for title, level in choices.groups.items()}
    asked = chosen.get(folded(breakdown.title))
    total = total_of(breakdown)
    usual = next((x for x in breakdown.levels if mentions(x, vocabulary.USUAL_LEVELS)), None)
    is_coded = all(level.isdigit() for level in breakdown.levels)
    summed = can_sum and is_additive(breakdown) and not is_coded
    decision = total or usual or (SUM if summed else EACH)
    findings.groups[breakdown.title] = (breakdown.levels[:500], decision)
    some = name_some(breakdown.levels, 4)
    if asked:
        options = {folded(each): each for each in [*breakdown.levels, EACH, *[SUM] * can_sum]}
        if folded(asked) not in options:
            raise Doubt(f"“{asked}” can't be used for “{breakdown.title}”, which has {some}.", flag)
        decision = options[folded(asked)]
    elif is_coded and is_additive(breakdown):
        raise Doubt(f"“{breakdown.title}” has the codes {some}. Is one of them the total?", flag)
    elif is_lexis(breakdown):
        findings.account.remark("Each age's Lexis triangles were added up.", flag)
    elif total:
        findings.account.remark(f"Of {some}, only “{total}” was read.", flag)
    else:
        done = {SUM: "They were added up", EACH: "Each has rows of its own"}
        findings.note(
            f"The file has {some}. {done.get(decision, f'Only “{decision}” was read')}.", flag
        )
    findings.groups[breakdown.title] = (breakdown.levels[:500], decision)
    return decision


def is_lexis(breakdown: Dimension) -> bool:
    """Whether it parts an age's deaths by cohort: into the lower and upper triangles, or not."""
    return {"TL", "TU"} <= set(breakdown.levels) <= {"TL", "TU", LEXIS_SQUARE}


def is_variant(breakdown: Dimension) -> bool:
    """Whether its levels are rival figures for the same people, as a projection's are."""
    # A "variable attribute" is a level of any variable, which may well be the area.
    words = tokens(breakdown.title)
    return not vocabulary.ASIDES.isdisjoint(words) and "attribute" not in words


def could_name_an_area(candidate: Dimension) -> bool:
    is_aside = is_variant(candidate) or is_additive(candidate) or candidate.title == SECTIONS
    return (
        not is_aside
        and total_of(candidate) != candidate.levels[0]
        and "." not in candidate.levels[0]
        and any(map(str.isalnum, candidate.levels[0]))
    )
