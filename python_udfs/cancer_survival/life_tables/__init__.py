"""From a population life table as it was published to a rate for every year and single year of age.

`headers` serves staging. After it, `selection`, `cells`, `ages` and `measures` read the text; `schedules` gathers the
rows of each sex and period; `plausibility` catches mistaken units; `hazards` holds the formulas; and `grid` fills in
the calendar years.
"""

from cancer_survival.errors import Refusal


class LifeTableRefusal(Refusal):
    def __init__(self, message: str) -> None:
        super().__init__(f"survival_inputs.life_table: {message}")
