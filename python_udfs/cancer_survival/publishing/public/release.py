"""What the public tables share: the analyses, their years of diagnosis, and their strata in words."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa

from cancer_survival.config.analyses import Analysis
from cancer_survival.config.publishing import Public
from cancer_survival.publishing.copy import Copy
from cancer_survival.publishing.public import words
from cancer_survival.publishing.record_counts import Untold
from cancer_survival.publishing.warehouse import Relation, Warehouse
from cancer_survival.quoting import identifier


class Years(NamedTuple):
    first: int | None
    last: int | None

    @classmethod
    def spanning(cls, spans: Iterable["Years"]) -> "Years":
        years = [year for span in spans for year in span if year is not None]
        return cls(min(years, default=None), max(years, default=None))


@dataclass
class Release:
    copy: Copy
    is_demo: bool
    untold: Untold
    taken: set[str]
    """The names that no grouping variable's column can have."""
    _made: dict[object, Relation] = field(default_factory=dict)

    def once(self, make: Callable[["Release"], Relation]) -> Relation:
        """A temporary table that several public tables read."""
        if make not in self._made:
            self._made[make] = make(self)
        return self._made[make]

    @property
    def warehouse(self) -> Warehouse:
        return self.copy.warehouse

    @property
    def limits(self) -> Public:
        return self.warehouse.publishing.public_in_force

    @cached_property
    def analyses(self) -> list[Analysis]:
        return [Analysis.model_validate(each) for each in self.warehouse.settings["analyses"]]

    @cached_property
    def variables(self) -> dict[str, str]:
        """Each grouping variable's column."""
        return self.warehouse.grouping_columns(self.taken)

    def headline(self, analysis: Analysis) -> tuple[str, str]:
        has_life_table = self.warehouse.settings["inputs"]["life_table"] is not None
        return analysis.headline.chosen(has_life_table, analysis.standard is not None, analysis.methods)

    @cached_property
    def years(self) -> dict[str, dict[tuple[str, str | None], Years]]:
        """The years of diagnosis of each analysis, by approach and period. Those of a few patients are left out."""
        models = self.warehouse.models
        query = f"""
            select analysis, approach, period, year(min(diagnosis_date)) as first, year(max(diagnosis_date)) as last
            from {models["int_survival__stratum_cases"]} join {models["int_survival__strata"]} using (stratum_id)
            where subdivision is null
            group by all having count(*) >= {self.limits.minimum_cases}
        """
        found: dict[str, dict[tuple[str, str | None], Years]] = {analysis.name: {} for analysis in self.analyses}
        for row in self.warehouse.rows(query):
            start = int(row["period"][:4]) if row["period"] else 0  # earlier cases only lend their follow-up
            if start <= row["last"]:
                found[row["analysis"]][row["approach"], row["period"]] = Years(max(start, row["first"]), row["last"])
        return found

    @cached_property
    def strata(self) -> Relation:
        """A temporary table of the strata that have cases, in order. `levels` are the grouping variables in words."""
        source = self.warehouse.models["survival_strata"]
        query = f"""
            select
                stratum, approach, period, cases, {self.warehouse.diagnosed} as diagnosed,
                [{", ".join(map(identifier, self.variables))}]::varchar[] as levels
            from {source} where analysis = ? and cases > 0 order by rowid
        """
        rows = [row for each in self.analyses for row in self._in_words(each, self.warehouse.rows(query, each.name))]
        texts = ("analysis", "title", "stratum", "label", "approach", "period", "measure", "method", "standardisation")
        types = dict.fromkeys(texts, pa.string()) | {"levels": pa.list_(pa.string())}
        types |= dict.fromkeys(("cases", "diagnosed"), pa.int64())
        return self.warehouse.stored("public_strata", pa.Table.from_pylist(rows, pa.schema(types)))

    @cached_property
    def levels(self) -> dict[str, dict[str, str]]:
        """The words for each level of each grouping variable."""
        strata, found = self.warehouse.models["survival_strata"], {}
        for name in self.variables:
            rows = self.warehouse.rows(f"select distinct {identifier(name)} as level from {strata}")
            found[name] = words.of_levels(name, (row["level"] for row in rows if row["level"] is not None))
        return found

    def _in_words(self, analysis: Analysis, strata: list[dict[str, Any]]) -> list[dict[str, Any]]:
        method, standardisation = self.headline(analysis)
        shared = {"analysis": analysis.name, "title": words.title(analysis), "method": method}
        shared |= {"standardisation": standardisation, "measure": words.measure(method, standardisation)}
        everyone = f"{words.ALL} selected" if analysis.where else words.ALL
        for row in strata:
            written = dict(zip(self.variables, row["levels"], strict=True))
            levels = {name: self.levels[name][written[name]] for name in analysis.by}
            approach = words.of_code(row["approach"])
            series = [row["period"]] * bool(analysis.periods) + [f"{approach} approach"] * (len(analysis.approach) > 1)
            first, last = self.years[analysis.name].get((row["approach"], row["period"]), (None, None))
            row |= shared | {
                "label": words.of_stratum(levels, series) or f"{everyone} patients",
                "levels": [levels.get(name, everyone) for name in self.variables],
                "approach": approach,
                "period": row["period"] or (words.of_years(first, last) if first and last else "Withheld"),
            }
        uses = Counter(row["label"] for row in strata)  # a chart would add up two strata with one label
        return [row if uses[row["label"]] == 1 else row | {"label": row["stratum"]} for row in strata]
