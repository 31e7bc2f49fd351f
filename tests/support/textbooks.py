"""Published tables: their patients, the analyses that reproduce them, and the figures in print."""

from dataclasses import dataclass

from support.patients import CANCER, LOST, OTHER, from_life_table, incidence, patients, study
from support.pipeline import build, write_inputs

COLON = from_life_table(  # Estève 1994, Table 4.1
    "colon", 6, 58, (CANCER, [145, 40, 32, 16, 15, 4, 13, 4, 0, 1]), (LOST, [1, 1, 0, 2, 15, 15, 15, 10, 11, 13])
)
MELANOMA = patients(  # Estève 1994, Table 4.2
    "melanoma",
    *[(day, CANCER) for day in (373, 643, 672, 975, 1173, 1645, 2481)],
    *[(day, LOST) for day in (1542, 1891, 1920, 2055, 2148, 2167)],
)
IARC = from_life_table(  # Swaminathan and Brenner 2011, Table 2
    "iarc", 12, 1520, (CANCER, [365, 301, 278, 191, 106]), (LOST, [166, 275, 37, 30, 20])
)
BREAST = from_life_table(  # dos Santos Silva 1999, Tables 12.2 and 12.3
    "breast", 12, 0, (CANCER, [7, 3, 3, 3, 1, 0, 0]), (OTHER, [0, 0, 1, 1, 1, 1, 0]), (LOST, [0, 6, 3, 4, 3, 2, 1])
)


def build_textbooks(folder):
    colon = {"of": "colon", "years": 5, "interval_months": 6}
    analyses = [
        study("colon", **colon, confidence="plain"),
        study("colon_peto", **colon, confidence="plain", variance="peto"),
        study("colon_rothman", **colon, confidence="rothman"),
        study("melanoma", years=8, interval_months=12, confidence="plain"),
        study("iarc", years=5, interval_months=12),
        study("breast", years=7, interval_months=12),
    ]
    variables = {
        "survival_closing_date": "2010-12-31",
        "survival_follow_up": "active",
        "survival_inputs": write_inputs(folder, incidence=incidence(COLON, MELANOMA, IARC, BREAST)),
        "survival_analyses": analyses,
    }
    return build(folder, variables)


@dataclass(frozen=True)
class Printed:
    """A column of a published table, and the query that gives ours."""

    source: str
    quantity: str
    sql: str
    values: list
    decimals: int | None = 3
    """None for a count, which must be exact."""

    @property
    def tolerance(self):
        return 0 if self.decimals is None else 0.5001 * 10**-self.decimals

    def computed(self, warehouse):
        return list(warehouse.query(self.sql).to_numpy(float).ravel())


def life_table(analysis, column, where="true"):
    return f"select {column} from survival_life_table where analysis = '{analysis}' and {where} order by end_years"


def estimates(analysis, column="estimate", where="true", method="actuarial"):
    rows = f"analysis = '{analysis}' and method = '{method}' and {where}"
    return f"select {column} from survival_estimates where {rows} order by years"


def steps(column):
    rows = "analysis = 'melanoma' and method = 'kaplan_meier' and deaths > 0"
    return f"select {column} from survival_curves where {rows} order by day"


def limits(name, analysis, lower, upper):
    sql = estimates(analysis, "lower, upper", "years in (1, 1.5, 2, 2.5, 5)")
    return ("Estève, Table 4.4", name, sql, [limit for pair in zip(lower, upper, strict=True) for limit in pair])


# fmt: off
PRINTED = [Printed(*row) for row in [
    ("Estève, Table 4.1", "number at risk", life_table("colon", "at_risk"),
     [411, 265, 224, 192, 174, 144, 125, 97, 83, 72], None),
    ("Estève, Table 4.1", "effective number", life_table("colon", "effective_at_risk"),
     [410.5, 264.5, 224, 191, 166.5, 136.5, 117.5, 92, 77.5, 65.5], None),
    ("Estève, Table 4.1", "probability of death", life_table("colon", "conditional_death", "end_years <= 3.5"),
     [0.353, 0.151, 0.143, 0.084, 0.090, 0.029, 0.111]),
    ("Estève, Table 4.1", "actuarial survival", estimates("colon"),
     [0.647, 0.549, 0.471, 0.431, 0.392, 0.381, 0.339, 0.324, 0.324, 0.319]),
    ("Estève, Table 4.2", "day", steps("day"), [373, 643, 672, 975, 1173, 1645, 2481], None),
    ("Estève, Table 4.2", "number at risk", steps("at_risk"), [13, 12, 11, 10, 9, 7, 1], None),
    ("Estève, Table 4.2", "Kaplan-Meier survival", steps("estimate"), [0.923, 0.846, 0.769, 0.692, 0.615, 0.527, 0]),
    ("Estève, Table 4.3", "Greenwood's standard error", estimates("colon", "standard_error"),
     [0.0236, 0.0246, 0.0247, 0.0245, 0.0242, 0.0242, 0.0242, 0.0242, 0.0242, 0.0244], 4),
    # The fourth is 0.0246 in print, from survival rounded to 0.431; unrounded it is 0.02465.
    ("Estève, Table 4.3", "Peto's*", estimates("colon_peto", "standard_error"),
     [0.0236, 0.0246, 0.0247, 0.0247, 0.0255, 0.0268, 0.0280, 0.0292, 0.0314, 0.0346], 4),
    limits("Rothman's limits", "colon_rothman",
           [0.501, 0.423, 0.384, 0.346, 0.273], [0.596, 0.519, 0.480, 0.441, 0.368]),
    limits("Greenwood's", "colon", [0.501, 0.422, 0.383, 0.345, 0.271], [0.597, 0.519, 0.479, 0.440, 0.367]),
    limits("Peto's", "colon_peto", [0.501, 0.422, 0.383, 0.342, 0.251], [0.597, 0.519, 0.479, 0.442, 0.387]),
    # In print 15.77 (12.08 to 20.85), from rounded inputs.
    ("Estève, 4.14 and 4.16", "actuarial median and its limits, in months*",
     "select 12 * years, 12 * lower, 12 * upper from survival_quantiles "
     "where analysis = 'colon_rothman' and method = 'actuarial' and quantile = 0.5", [15.75, 12.04, 20.88], 2),
    ("Swaminathan and Brenner, Table 2", "effective number", life_table("iarc", "effective_at_risk"),
     [3206, 2620.5, 2163.5, 1852, 1636], None),
    # The third is 0.683 in print, but the table's own factors give 0.886 x 0.885 x 0.872 = 0.6837.
    ("Swaminathan and Brenner, Table 2", "actuarial survival*", estimates("iarc"), [0.886, 0.784, 0.684, 0.613, 0.573]),
    ("dos Santos Silva, Table 12.2", "effective number", life_table("breast", "effective_at_risk"),
     [40, 30, 22.5, 15, 7.5, 3, 0.5], None),
    ("dos Santos Silva, Table 12.2", "conditional survival", life_table("breast", "conditional_survival"),
     [0.825, 0.900, 0.822, 0.733, 0.733, 0.667, 1]),
    # The fourth is 0.447 in print, from rounded factors.
    ("dos Santos Silva, Table 12.2", "actuarial survival*", estimates("breast", where="years <= 6"),
     [0.825, 0.743, 0.610, 0.448, 0.328, 0.219]),
    ("dos Santos Silva, Table 12.3", "cause-specific survival",
     estimates("breast", where="years <= 6", method="cause_specific_actuarial"),
     [0.825, 0.743, 0.641, 0.509, 0.436, 0.436]),
]]
# fmt: on
