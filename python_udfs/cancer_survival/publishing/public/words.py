"""Codes and notes as the public reads them."""

from collections import Counter
from collections.abc import Iterable, Sequence

from cancer_survival.config.analyses import Analysis
from cancer_survival.config.headlines import MEASURES
from cancer_survival.config.national import Prevalence
from cancer_survival.config.publishing import Public
from cancer_survival.config.series import JOINED

ALL = "All"
MISSING = "Not recorded"
OWN_CODES = ("site_group", "sex")  # a registry's values of any other variable stay as it wrote them
CODES = {"non_hodgkin_lymphoma": "Non-Hodgkin lymphoma", "semi_complete": "Semi-complete"}
VARIABLES = {"site_group": "site", "age_group": "age", "diagnosis_period": "period of diagnosis"}
VARIABLES |= {"age_on_date": "attained age", "age_group_on_date": "attained age"}
STANDARDISATIONS = {"none": "", "direct": ", age-standardised", "brenner": ", age-standardised (Brenner)"}

# A note is known by its words up to any colon. One that puts a bound on a count is dropped, or made vague.
FEW_OF_AN_AGE = "few patients in an age group"
CAUTIONS = {
    **dict.fromkeys(("ok", "few cases", "few deaths", "few at risk")),
    "few cases in an age group": FEW_OF_AN_AGE,
    "all at risk in an age group have died": FEW_OF_AN_AGE,
    "an age group has no cases, so the standard is only partly met": FEW_OF_AN_AGE,
    "age groups were merged": "some age groups were combined",
    "wide standard error": "imprecise",
    **dict.fromkeys(
        ("clearly above 1", "fewer deaths than in the population"), "some deaths may not have been recorded"
    ),
    "cases outside the standard's ages are left out": "patients outside the ages of the standard are left out",
    "many lost to follow-up": "many patients were lost to follow-up",
    "many deaths of unknown cause": "many deaths are of unknown cause",
    "imprecise dates": "many dates are known only to the year",
    "all at risk in a combination have died": "few patients in a group",
    "combinations without a weight are left out": "some groups of patients are left out",
    "the data cover only part of a period": "the data cover only part of a period",
    "incomplete": "an undercount, as the records do not cover all these years",
}
OTHER_CAUTION = "to be read with caution"
WHY_NONE = {
    "no cases for": "a group or period has no patients",
    "there is none for": "a group or period has no estimate",
    "year of diagnoses": "the records do not cover these years",
    "after the closing date": "follow-up does not reach this date",
    "mixes sites": "its sites have different age standards",
    "run out in an age group": "follow-up does not reach this far in an age group",
    "run out": "follow-up does not reach this far",
    "age group": "too few patients in an age group to standardise for age",
}


def of_code(code: str) -> str:
    return CODES.get(code) or _capital(code.replace("_", " "))


def of_levels(variable: str, levels: Iterable[str]) -> dict[str, str]:
    """Each level's words. Levels that would read the same, or like a total, stay as they are written."""
    tidy = of_code if variable in OWN_CODES else str
    found = {level: MISSING if level == "missing" else tidy(level) for level in levels}
    uses = Counter([*found.values(), ALL])
    return {level: text if uses[text] == 1 else level for level, text in found.items()}


def of_stratum(levels: dict[str, str], series: Sequence[str]) -> str:
    """Such as "Lung, Female, Stage 2". The levels are in words already."""
    parts = [
        level if variable in OWN_CODES and level != MISSING else f"{_capital(_of_variable(variable))} {level}"
        for variable, level in levels.items()
    ]
    return ", ".join([*parts, *series])


def title(analysis: Analysis) -> str:
    if analysis.title:
        return analysis.title
    return f"Survival{' of selected patients' * bool(analysis.where)}{_listed(' by ', analysis.by)}"


def index_title(over: Sequence[str], analysis: Analysis) -> str:
    groups = _listed(" by ", [variable for variable in analysis.by if variable not in over])
    return f"Index{' of selected patients' * bool(analysis.where)}{groups}{_listed(', with a fixed mix of ', over)}"


def prevalence_title(entry: Prevalence) -> str:
    default = f"People living with {'selected cancers' if entry.where else 'cancer'}{_listed(' by ', entry.by)}"
    return (entry.title or default) + (", aged {} to {}".format(*entry.ages) if entry.ages else "")


def of_approach(approach: str) -> str | None:
    """The joined series needs no name: it is the one that readers are shown."""
    return None if approach == JOINED else f"{of_code(approach)} approach"


def measure(method: str, standardisation: str) -> str:
    return MEASURES[method] + STANDARDISATIONS[standardisation]


def of_note(reliability_note: str) -> str | None:
    """An estimate's note, without its advice to the registry."""
    if reliability_note.startswith("no estimate"):
        reason = next((text for sign, text in WHY_NONE.items() if sign in reliability_note), "too few patients")
        return f"No estimate: {reason}"
    cautions = (CAUTIONS.get(note.split(":")[0], OTHER_CAUTION) for note in reliability_note.split("; "))
    return _capital("; ".join(dict.fromkeys(filter(None, cautions)))) or None


def few_cases(limits: Public) -> str:
    return f"Withheld: fewer than {limits.minimum_cases} patients"


def few_at_risk(limits: Public) -> str:
    return f"Withheld: fewer than {limits.minimum_at_risk} patients were still being followed"


def of_years(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def _listed(opening: str, variables: Sequence[str]) -> str:
    *others, last = [_of_variable(variable) for variable in variables] or [""]
    return f"{opening}{', '.join(others)}{' and ' * bool(others)}{last}" if last else ""


def _of_variable(variable: str) -> str:
    return VARIABLES.get(variable, variable.replace("_", " "))


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
