"""Which of a file's columns hold each person's age, sex, area, period and weight."""

import re
from dataclasses import dataclass

from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.formats.people.rows import Variable
from tfrdesk.importing.words import cells, vocabulary
from tfrdesk.importing.words.labels import read_label, sex_codes
from tfrdesk.importing.words.vocabulary import tokens

AREA, PERIOD, SEX, AGE, WEIGHT = ROLES = ("area", "period", "sex", "age", "weight")
NONE, AND = "none", " + "
_MOST_OPTIONS = 500

_NAMES = {
    # Those of IPUMS, the US Census Bureau, DHS, MICS and some national surveys, and plain words.
    AGE: r"agep|prtage|a_age|hv105|hl6|aged|agerev|ch06|eda|v2009|v6036|idadeanos",
    SEX: r"pesex|a_sex|hv104|hl4|ch04|v2007|v0601|(is_?)?(fe)?male",
    AREA: r"geolev\d|geo\d_[a-z]{2}(\d{4})?|(state|county)fips?|puma|hv024|hh7|ent|mun|dpto|dept",
    PERIOD: r"ano4|survyear",
    WEIGHT: r"(person|per|p|ind|individual|sample|sampling|samp|survey|final|design|hh|household)?"
    r"[_ .]?(weights?|wgt|wght|wt)[_ .]?(\d|final)?|pwgtp|wgtp|wtfinl|asecwt|pwsswgt|h?v005|"
    r"peso(_?(amostral|pes\w*))?|pond(era(dor|cion|tion)?)?|ipondi|poids|gewicht|fexp?(_c)?|"
    r"fac(tor)?(_?(de_?)?exp\w*)?|expr|v0010|v1028",
}
_LABELS = {
    AGE: r"age( of (the )?household members?| at last birthday| in (completed )?years)?",
    SEX: r"sex( of (the )?household members?)?",
    WEIGHT: r".*\b(sampl\w+|person|survey|final) weight.*|.*(factor de expansion|ponderador).*",
}
_BESIDE = {
    # A heading may have these words too. Any other, as in "age of mother", makes it another thing.
    AGE: "year years yrs group grp completed last birthday at in person respondent death anos "
    "cumplidos en single",
    SEX: "person respondent code",
    AREA: "residence usual current residencia",
    PERIOD: "census survey reference ref death",
}
_LINKS = {"of", "de", "the", "p"}
_OF_A_HOUSEHOLD = re.compile(r"hh.*|household.*|wgtp")
_PERHAPS_A_WEIGHT = re.compile(
    r"(?!.*(birth|body|kg)).*(weight|wgt|(?<!gro)wt|(?<!res)pond|peso).*|p?w"
)
_OF_A_BODY = re.compile(r"height.*|bmi|talla|altura|taille|estatura")
_IDENTIFIER = re.compile(
    r"serial(no)?|pernum|sporder|caseid|hhid|hvidx|pid|"
    r"(person|individual|respondent|household|hh|case|record)[_ .]?(id|no|number|num)|"
    r"id[_ .]?(person|persona|pessoa|hogar)"
)


@dataclass(frozen=True)
class Roles:
    age: Variable
    sex: Variable
    areas: tuple[Variable, ...]
    period: Variable | None
    weight: Variable | None

    @property
    def keys(self) -> list[Variable]:
        """Sex and age are last."""
        return [*self.areas, *filter(None, [self.period]), self.sex, self.age]


def is_identifier(variable: Variable) -> bool:
    return bool(_IDENTIFIER.fullmatch(folded(variable.name)))


def candidates(role: str, variables: list[Variable]) -> list[Variable]:
    """Those whose name says so, or else those whose label does."""
    filled = [each for each in variables if any(each.sample) and _could_hold(role, each)]
    named = [each for each in filled if _says(role, each.name, _NAMES)]
    return named or [each for each in filled if _says(role, each.label, _LABELS)]


def _says(role: str, heading: str, patterns: dict[str, str]) -> bool:
    heading = re.sub(r" *\(.*\)$", "", heading[:100])
    if role in patterns and re.fullmatch(patterns[role], folded(heading)):
        return True
    own = {
        AGE: vocabulary.AGE,
        SEX: vocabulary.SEX,
        AREA: vocabulary.AREA | vocabulary.AREA_CODE,
        PERIOD: vocabulary.PERIOD,
    }.get(role, frozenset())
    words = {word for word in tokens(heading) if not word.isdigit()} - _LINKS
    others = words - own - set(_BESIDE.get(role, "").split())
    if role == AREA:
        others -= vocabulary.CODE | vocabulary.NAME
    return bool(words & own) and not others


def _could_hold(role: str, variable: Variable) -> bool:
    texts = [variable.meanings.get(text, text) for text in set(variable.sample[:200]) - {""}]
    if role == PERIOD:  # A day, as of an interview, would make a population of each.
        return all(len(text) < 10 and read_label(text).period for text in texts)
    if role == WEIGHT:
        return 2 * sum(cells.classify(text) == cells.NUMBER for text in texts) > len(texts)
    if role == SEX and read_label(variable.name).sex is not None:
        return bool(sex_codes(re.sub(r"(?i)^is_?", "", variable.name), variable.sample))
    return role != SEX or len(texts) < 10


def settle(variables: list[Variable], choices: Choices, findings: Findings) -> Roles:
    """Every role is offered in ``findings``, before any is asked about."""
    asked = {folded(role): name for role, name in choices.variables.items()}
    for role in asked.keys() - set(ROLES):
        raise Doubt(f"“{role}” isn't one of {', '.join(ROLES)}.", "--variable ROLE=COLUMN")
    names = [each.name for each in variables if each.name]
    found: dict[str, list[Variable]] = {}
    doubts = []
    for role in ROLES:
        likely = candidates(role, variables)
        try:
            found[role] = (
                _chosen(role, asked[role], variables)
                if role in asked
                else _guessed(role, likely, variables)
            )
            used = AND.join(each.name for each in found[role]) or NONE
        except Doubt as doubt:
            used = ""
            doubts.append(doubt)
        optional = [] if role in (AGE, SEX) else [NONE]
        options = [used, *(each.name for each in likely), *optional, *names[:_MOST_OPTIONS]]
        findings.variables[role] = (list(dict.fromkeys(filter(None, options))), used)
    if doubts:
        raise doubts[0]
    period, weight = (next(iter(found[role]), None) for role in (PERIOD, WEIGHT))
    return Roles(found[AGE][0], found[SEX][0], tuple(found[AREA]), period, weight)


def _chosen(role: str, said: str, variables: list[Variable]) -> list[Variable]:
    by_name = {folded(each.name): each for each in reversed(variables)}
    if folded(said) == NONE and role not in (AGE, SEX):
        return []
    is_one = folded(said) in by_name or role != AREA
    names = [said] if is_one else [name.strip() for name in said.split(AND.strip())]
    for name in (name for name in names if folded(name) not in by_name):
        raise Doubt(f"There is no column “{name}”.", f"--variable {role}=COLUMN")
    return [by_name[folded(name)] for name in names]


def _guessed(role: str, likely: list[Variable], variables: list[Variable]) -> list[Variable]:
    flag = f"--variable {role}=COLUMN" + ("" if role in (AGE, SEX) else f" or {role}={NONE}")
    if role == AREA:
        # A county's code may be unique only within its state. All of them together always are.
        return likely
    if role == WEIGHT:
        likely = _sampling_weights(likely, variables, flag)
    if role in (AGE, SEX) and likely:
        # The others repeat it, in groups or in words.
        return [max(likely, key=lambda each: (len(set(each.sample)), not each.sample[0].isdigit()))]
    if len(likely) > 1:
        those = name_some([f"“{each.name}”" for each in likely], 5)
        raise Doubt(f"Which of {those} is each person's {role}?", flag)
    if not likely and role in (AGE, SEX):
        raise Doubt(f"Which column holds each person's {role}?", flag)
    return likely


def _sampling_weights(
    likely: list[Variable], variables: list[Variable], flag: str
) -> list[Variable]:
    """A person's own go before their household's."""
    likely = [x for x in likely if not _OF_A_HOUSEHOLD.fullmatch(folded(x.name))] or likely
    is_medical = any(_OF_A_BODY.fullmatch(folded(each.name)) for each in variables)
    if is_medical and [folded(each.name) for each in likely] in (["weight"], ["peso"], ["wt"]):
        raise Doubt(f"Is “{likely[0].name}” a sampling weight, or that of the body?", flag)
    for each in [] if likely else variables:
        if _PERHAPS_A_WEIGHT.fullmatch(folded(each.name[:100])) and _could_hold(WEIGHT, each):
            raise Doubt(f"Is “{each.name}” each person's sampling weight?", flag)
    return likely
