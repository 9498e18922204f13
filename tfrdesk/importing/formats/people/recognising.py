"""Tells a file of people from a table of counts. Where the signs disagree, it asks."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tfrdesk.importing.choices import Doubt
from tfrdesk.importing.formats.people import roles
from tfrdesk.importing.formats.people.rows import Variable
from tfrdesk.importing.words import cells, vocabulary
from tfrdesk.importing.words.labels import read_label
from tfrdesk.importing.words.vocabulary import mentions

_COUNT_NAMES = ("freq", "_freq", "frequency", "cases", "casos")
_FEWEST_PEOPLE = 10
_MOST_CODES = 30


def are_people(variables: list[Variable]) -> bool:
    found = {role: roles.candidates(role, variables) for role in (roles.AGE, roles.SEX)}
    weights = roles.candidates(roles.WEIGHT, variables)
    signs = bool(weights) + any(map(roles.is_identifier, variables))
    if not (found[roles.AGE] and found[roles.SEX]):
        return signs == 2 and not any(map(_says_what_it_counts, variables))
    if any(sum(map(_names_a_group, found[role])) > 1 for role in found):
        return False  # "Age 0" and "Age 1", or "Male" and "Female", head columns of counts.
    ages, sexes = found[roles.AGE][0], found[roles.SEX][0]
    if len(ages.sample) < _FEWEST_PEOPLE or _has_totals(ages) or _has_totals(sexes):
        return False
    if signs == 2:
        return True
    if not signs and any(each.sample.count("") > len(each.sample) / 4 for each in (ages, sexes)):
        return False  # Merged cells, whose label is written only in the first.
    return _are_people_by_their_rows(variables, found, weights, bool(signs))


def _are_people_by_their_rows(
    variables: list[Variable],
    found: dict[str, list[Variable]],
    weights: list[Variable],
    signs: bool,
) -> bool:
    """``signs`` is whether there is a weight or a person's number."""
    ages, sexes = found[roles.AGE][0], found[roles.SEX][0]
    keys = [*roles.candidates(roles.AREA, variables), *roles.candidates(roles.PERIOD, variables)]
    labels = [*keys, *found[roles.AGE], *found[roles.SEX]]
    numeric = [
        each
        for each in variables
        if each not in (*labels, *weights) and not roles.is_identifier(each) and _is_numeric(each)
    ]
    numeric = [each for each in numeric if _says_what_it_counts(each) or not _is_serial(each)]
    if not (numeric or weights):
        # Nothing could be a count, unless "Region 1" and "Region 2" head columns of them.
        pairs = list(zip(sexes.sample, ages.sample, strict=True))
        return _has_twins(variables) or not (len(set(pairs)) == len(pairs) or _is_orderly(pairs))
    counts = list(filter(_says_what_it_counts, numeric))
    rows = list(zip(*(each.sample for each in (*keys, sexes, ages)), strict=True))
    are_distinct = len(set(rows)) == len(rows)
    if weights and not counts:
        return not (are_distinct and _is_orderly(rows))
    if _is_orderly(rows) or (are_distinct and (bool(counts) or not signs)):
        return False
    if signs and not counts:
        return True
    amounts = [each for each in numeric if each in counts or len(set(each.sample)) > _MOST_CODES]
    if counts and not signs and not _has_twins([x for x in variables if x not in amounts]):
        return False
    raise Doubt(
        "The same area, sex and age come again and again. Is each row one person, or does "
        f"“{(counts or numeric)[-1].name}” hold counts?",
        "--rows people or --rows counts",
    )


def _names_a_group(variable: Variable) -> bool:
    label = read_label(variable.name)
    return label.sex is not None or bool(label.age)


def _has_totals(variable: Variable) -> bool:
    texts = list({variable.meanings.get(text, text) for text in variable.sample})[:300]
    return any(mentions(text, vocabulary.TOTAL | vocabulary.BOTH_SEXES) for text in texts)


def _is_numeric(variable: Variable) -> bool:
    kinds = Counter(map(cells.classify, variable.sample[:300]))
    is_labelled = len(variable.meanings) > 1 and set(variable.sample) <= {"", *variable.meanings}
    return not is_labelled and kinds[cells.NUMBER] + kinds[cells.PLACEHOLDER] > kinds[cells.TEXT]


def _is_serial(variable: Variable) -> bool:
    if not all(text.isdecimal() for text in variable.sample):
        return False
    return all(int(after) == int(before) + 1 for before, after in pairwise(variable.sample))


def _says_what_it_counts(variable: Variable) -> bool:
    label = read_label(variable.name)
    is_a_number = mentions(variable.name, vocabulary.VALUE) and not label.rest
    is_said = label.measure or label.period or label.is_total or label.sex is not None
    return bool(is_said or is_a_number or variable.name.lower() in _COUNT_NAMES)


def _is_orderly(rows: Sequence[tuple[str, ...]]) -> bool:
    """A table has every sex and age equally often, or at least goes through the ages in order."""
    times = Counter(Counter(row[-2:] for row in rows).values())
    # A sample of a long table ends part of the way through a round.
    if sum(count for _, count in times.most_common(2)) >= 0.95 * times.total() and 1 not in times:
        return True
    steps = Counter((before[-1], after[-1]) for before, after in pairwise(rows))
    usual = {before: count for (before, _), count in reversed(steps.most_common())}
    repeats = sum(before == after for before, after in pairwise(rows))
    return sum(usual.values()) > 0.6 * len(rows) > 2 * len(usual) and not repeats


def _has_twins(labels: list[Variable]) -> bool:
    """Whether many rows are alike in every label, as no table's are."""
    rows = list(zip(*(each.sample for each in labels if not _is_serial(each)), strict=True))
    return len(set(rows)) < 0.9 * len(rows)
