"""The words that statistical offices use, in lower case and without accents.

English, Spanish, Portuguese, French and German, with a few from their neighbours.
"""

import re
from functools import lru_cache

from tfrdesk.core.letters import folded


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FEMALE = _words(
    "female females fem woman women girl girls mujer mujeres femenino femenina ninas mulher "
    "mulheres feminino feminina meninas femme femmes feminin feminine filles weiblich weibl frau "
    "frauen madchen femmine donne vrouwen kvinnor kvinner kvinder gesw"
)
MALE = _words(
    "male males masc men boy boys hombre hombres varon varones masculino masculina homem homens "
    "meninos homme hommes masculin masculine garcons mannlich maennlich mannl mann manner maenner "
    "jungen maschi uomini mannen menn mænd gesm"
)
BOTH_SEXES = _words("both ambos ambas beide deux btsx")
REMAINDER = _words("other others remaining otros otras outros outras autres sonstige ubrige")
CHILDREN = _words("children child kids ninos criancas enfants kinder")
TOTAL = _words(
    "total totals totale totales totaux tot all todos todas tous toutes ensemble insgesamt gesamt "
    "zusammen alle overall totaal totalt hm"
)
UNKNOWN_AGE = re.compile(
    r"\b(unk|unknown|ns|not (stated|specified|reported)|unspecified|ignorad[ao]s?|desconocida|"
    r"no (especificad|declarad)[ao]|no consta|inconnu|non declare|unbekannt|ohne angabe)\b"
)

AGE = _words(
    "age ages aged edad edades idade etaria etario alter altersgruppe altersgruppen altersjahre "
    "eta alder leeftijd"
)
SEX = _words("sex sexes gender sexo sexos genero sexe geschlecht sesso kon kjonn geslacht")
PERIOD = _words(
    "year years yearly yr time period periods date ano anio anos periodo fecha annee periode jahr "
    "zeit stichtag datum anno perioden"
)
CODE = _words("code codes id cod codigo codice cd cve clave key schlussel kennziffer")
AREA_CODE = _words("fips geoid iso ags dguid nuts geocode codgeo insee pcode gss ubigeo ibge")
NAME = _words("name names nm nom nome nombre label libelle libgeo")
AREA = _words(
    "area areas region regions county counties cty state states st country countries province "
    "district municipality location loc geo geography geographic geopolitical place city town "
    "tract territory ward authority lga entidad municipio municipios provincia provincias "
    "departamento departamentos comunidad comunidades comuna distrito pais estado uf regiao "
    "federacao concelho departement departements commune communes canton pays kreis kreise "
    "gemeinde gemeinden land bundesland bezirk gebiet kanton territorio comune regione regio "
    "gemeente"
)
BREAKDOWN = _words(
    "race raca raza cor ethnicity ethnic etnia origin hispanic marital civil matrimonial "
    "familienstand citizen citizenship nationality nacionalidad nacionalidade nationalite "
    "nationalitat staatsangehorigkeit religion education urban rural situacao cause "
    "civile cittadinanza burgerlijke"
)
BREAKDOWN_LEVELS = _words(
    "urban rural urbano urbana urbain urbaine rurale cabecera white black asian hispanic branca "
    "preta parda married unmarried single divorced widowed foreign foreigners nationals "
    "extranjeros extranjera espanoles espanola etrangers deutsche auslander ledig verheiratet"
)
USUAL_LEVELS = _words("medium median estimates estimate central principal")
"""Of a projection's variants, the one to take."""
ASIDES = _words(
    "note notes flag flags footnote footnotes status source comment comments symbol day month "
    "span interval order index parent type sumlev level decimals vector coordinate freq frequency "
    "structure reliability mid variant var scenario series indicator variable measure unit uom "
    "scalar statistik updated"
)
"""A column with one of these in its heading says something about a row, but isn't its identity."""

COHORT = _words("cohort birth born naissance nacimiento nascimento geburtsjahr jahrgang")
MEASURE = _words(
    "measure measures indicator indicador indicateur indicatore series variable unit units uom "
    "statistic element"
)
POPULATION = _words(
    "population populations pop popn persons person people residents inhabitants poblacion pob "
    "personas habitantes populacao pessoas personnes bevolkerung bevoelkerung bevolkerungsstand "
    "einwohner personen exposure exposures popolazione bevolking folkmangd"
)
DEATHS = _words("deaths death defunciones muertes obitos mortes deces gestorbene sterbefalle")
BIRTHS = _words(
    "births nacimientos nacidos nascimentos nascidos naissances geburten lebendgeborene"
)
FERTILITY = _words(
    "asfr fertility fecundidad fecundidade fecondite geburtenziffer geburtenziffern fx"
)
MORTALITY = _words("mx nmx mortality mortalidad mortalidade mortalite sterblichkeit sterberate")
RATE = _words("rate rates tasa tasas taxa taxas taux ziffer")
VALUE = _words(
    "value values valor valeur wert obs count counts number numero nombre anzahl effectif n nr"
)
NOT_COUNTS = _words(
    "% percent percentage pct pc porcentaje percentual percentagem pourcentage prozent anteil "
    "share proportion distribution margin moe error bound limit confidence ratio razon razao "
    "rapport relacion masculinidad masculinite verhaltnis distribucion distribuicao repartition "
    "median mean average gemiddelde density change growth annotation"
)
NOT_COUNTS_ALONE = _words("lower upper ci pi qx lx dx tx ex ax")
"""Beside a word that we don't know, these are part of a name: Lower Saxony, or Dallas, TX."""
FILLER = (AGE | SEX) | _words(
    "of the in at on by and or de del des du d la le les el los las da do das dos e y a en em et "
    "der die im am und von estimate estimates estimated est resident residente group groups grp "
    "grupo grupos old specific live mother no p - + [ ) year years"
)

_GLUED = sorted(
    _words(
        "population pop females female fem males male women men total tot aged age grp group code "
        "cod id name year time loc var cty st geo of mother fertility rate start span interval mid "
        "period county state country area region estimate value obs under plus deaths death "
        "births sex gender type parent iso sort order mx pob mas"
    ),
    key=len,
    reverse=True,
)
_PIECE = re.compile("|".join(_GLUED) + "|(?:(?<=pop)|(?<=mx))[fm]$")
_PLACES_LIKE_WORDS = re.compile(r"\bmalé\b", re.I)
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[<>]=?|[-+%\[)]")
_SIGNS = str.maketrans(
    {"–": "-", "—": "-", "−": "-", "‑": "-", "≤": "<=", "≥": ">=", "‰": " per 1000"}
)


@lru_cache(maxsize=20_000)
def tokens(text: str) -> tuple[str, ...]:
    """Words, numbers and signs. Words run together, as in PopFemale, come apart in any case."""
    found: list[str] = []
    for token in _TOKEN.findall(folded(_PLACES_LIKE_WORDS.sub("atoll", text)).translate(_SIGNS)):
        pieces = _PIECE.findall(token)
        found += pieces if "".join(pieces) == token and token != "geoid" else [token]
    return tuple(found)


def mentions(text: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(tokens(text))
