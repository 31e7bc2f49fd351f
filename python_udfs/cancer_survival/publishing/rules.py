"""The allow-list: which result tables are published, and what suppression must know about each."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Rule:
    """Lists of columns are separated by spaces. A row of a stratum with few cases is always suppressed."""

    keys: str = ""
    """What a suppressed row still shows, besides its analysis, stratum and times. Every other column is blanked."""
    start: str | None = None
    end: str | None = None
    """The years that limit a row's span of follow-up. By default it runs from diagnosis, and to the horizon."""
    has_headlines: bool = False
    """Whether rows are shown at the headline years even if few have died."""
    needs_deaths: bool = True
    """Whether the row is suppressed when few died in its span. If not, only the counts are."""
    needs_survivors: bool = True
    """Whether the row is suppressed when few are at risk at its `end`, and not only at its start."""
    size: str | None = None
    """The column with the cases of a part of the stratum. A part with few cases is suppressed."""
    counts: tuple[str, ...] = ()
    """Counts, or differences of them, that the row's other figures disclose. A small one suppresses the row."""
    parts_of: str | None = None
    """The keys within which rows add up to a known total. Then no row is ever the only one suppressed."""
    coarsened: dict[str, str] = field(default_factory=dict)
    """Columns that are replaced by an expression."""


ESTIMATE = "method standardisation"
# A Kaplan-Meier quantile is one patient's survival time, to the day.
TO_THE_MONTH = {
    column: f'case when method like \'%kaplan_meier\' then round(12 * "{column}") / 12 else "{column}" end'
    for column in ("years", "lower", "upper")
}

PUBLISHED = {
    "survival_exclusions": Rule("reason", counts=("records",), parts_of=""),
    "survival_population_life_table": Rule("population sex first_year last_year age"),
    "survival_strata": Rule("approach period standard", needs_deaths=False),
    "survival_life_table": Rule(start="start_years", end="end_years"),
    "survival_estimates": Rule(ESTIMATE, end="years", has_headlines=True),
    "survival_conditional": Rule(f"{ESTIMATE} further_years", start="survived_years", end="years", has_headlines=True),
    "survival_quantiles": Rule("method quantile", coarsened=TO_THE_MONTH),
    "survival_omissions": Rule("approach method reason"),
    "survival_crude_probabilities": Rule("method cause", end="years", has_headlines=True),
    "survival_years_lost": Rule("method years"),
    "survival_observed_expected": Rule("span", start="start_years", end="end_years", needs_survivors=False),
    "survival_cure": Rule(start="coalesce(cure_years, 0)"),
}

REWORDED = "survival_warnings"  # published with its numbers and folders taken out

WITHHELD = {
    "survival_curves": "each step is the day on which a patient died or was censored",
}

# These columns of a stratum are shown only between breaks that are safe for the quantity that they disclose.
DISCLOSES = {
    column: quantity
    for quantity, columns in {
        "deaths": "deaths",
        "causes": "cancer_deaths",
        "unknown_causes": "unknown_cause_deaths",
        "censoring": "at_risk entered effective_at_risk conditional_death conditional_survival "
        "conditional_relative_survival",
        "losses": "lost withdrawn share_lost",
    }.items()
    for column in columns.split()
}

# Any other whole number is taken for a count of people.
NOT_COUNTS = frozenset({"degrees_of_freedom", "parameters"})
