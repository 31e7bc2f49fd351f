"""Writes the query that applies a table's rule."""

from dataclasses import dataclass
from functools import cached_property

from cancer_survival.config.publishing import Publishing
from cancer_survival.publishing.rules import DISCLOSES, NOT_COUNTS, Rule
from cancer_survival.publishing.warehouse import Column, Relation
from cancer_survival.quoting import identifier, literal

WHOLE_NUMBERS = ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT")


def rounded(count: str, multiple: int) -> str:
    """SQL for the nearest multiple."""
    return f"({multiple} * round({count} / {multiple}))::bigint"


@dataclass
class Suppression:
    source: Relation
    columns: list[Column]
    rule: Rule
    limits: Publishing
    safe_breaks: Relation
    large_groups: Relation

    def query(self, rows: str = "true") -> str:
        """The chosen rows with their small cells null, and the columns `suppressed` and `suppression_note`."""
        hidden = {name: self._cell_is_hidden(name) for name in self._values}
        notes = [
            f"if({hidden[name]} and source.{identifier(name)} is not null, {literal(name)}, null)" for name in hidden
        ]
        cells, shown = [], []
        for name in self._types:
            column = identifier(name)
            value = self.rule.coarsened.get(name, f"source.{column}")
            cells.append(f"if({hidden.get(name, 'false')}, null, {value}) as {column}")
            shown.append(f"if(row_reason is null, {column}, null) as {column}" if name in hidden else column)
        return f"""
            with judged as (
                select
                    {", ".join(cells)},
                    source.rowid as row_position,
                    {self._reason()} as row_reason,
                    nullif(concat_ws(', ', {", ".join([*notes, "null"])}), '') as hidden_cells
                from {self.source} as source {self._joins()}
                where {rows}
            )
            select
                {", ".join(shown)},
                row_reason is not null as suppressed,
                coalesce(row_reason, 'hidden: ' || hidden_cells) as suppression_note
            from ({self._with_complements()})
            order by row_position
        """

    @cached_property
    def _types(self) -> dict[str, str]:
        return {column.name: column.data_type for column in self.columns}

    @property
    def _has_strata(self) -> bool:
        return "stratum" in self._types and self.rule.own_reason is None

    @property
    def _yearly_if(self) -> str | None:
        return self.rule.yearly_if if self.limits.minimum_count > 1 else None

    @property
    def _values(self) -> list[str]:
        keys = {"analysis", "stratum", self.rule.start, self.rule.end, *self.rule.keys.split(), *self.rule.other_keys}
        return [name for name in self._types if name not in keys]

    def _joins(self) -> str:
        """The safe breaks at the start and the end of each row's span, and its stratum's large groups."""
        if not self._has_strata:
            return ""
        start = f"round(12 * {self.rule.start}, 6)" if self.rule.start else "0"
        end = f"at_end.months = round(12 * {self.rule.end}, 6)" if self.rule.end else "at_end.is_horizon"
        joins = [(self.safe_breaks, "at_start", f"at_start.months = {start}"), (self.safe_breaks, "at_end", end)]
        return "".join(
            f" left join {table} as {alias}"
            f" on {alias}.analysis = source.analysis and {alias}.stratum = source.stratum and {condition}"
            for table, alias, condition in joins + [(self.large_groups, "large", "true")] * bool(self.rule.groups)
        )

    def _reason(self) -> str:
        """Why a whole row is suppressed; null if it is not."""
        if self.rule.own_reason:
            return self.rule.own_reason
        reasons = []
        if self._has_strata:
            reasons.append(("at_start.has_few_cases or at_end.has_few_cases", "few cases"))
        if self.rule.size:
            reasons.append((f"source.{self.rule.size} between 1 and {self.limits.minimum_cases - 1}", "few cases"))
        for label in self.rule.groups:
            reasons.append((f"not list_contains(coalesce(large.labels, []), {label})", "small group"))
        if self._yearly_if:
            condition = f"({self._yearly_if}) and at_end.months % 12 != 0 and not at_end.is_horizon"
            reasons.append((condition, "a group's figures are shown by year"))
        if self.rule.start:
            reasons.append(("at_start.has_few_at_risk", "few at risk"))
        if self.rule.end and self.rule.needs_survivors:
            reasons.append(("at_end.has_few_at_risk", "few at risk"))
        if self.rule.needs_deaths and (self.rule.start or self.rule.end):
            reasons.append(
                (
                    f"not ({self._is_safe('at_start')} and {self._is_safe('at_end')})",
                    f"few {self.rule.quantity} or survivors",
                )
            )
        elif self.rule.needs_deaths and self._has_strata:
            reasons.append((f"if({self._is_by_cause}, at_end.has_few_by_cause, at_end.has_few_deaths)", "few deaths"))
        reasons += [(self._is_small(f"({count})"), "small count") for count in self.rule.counts]
        cases = " ".join(f"when {condition} then {literal(reason)}" for condition, reason in reasons)
        return f"case {cases} end" if reasons else "null::varchar"

    @property
    def _is_by_cause(self) -> str:
        return "contains(source.method, 'cause_')" if "method" in self._types else "false"

    def _is_safe(self, side: str) -> str:
        """A time that is no break of the analysis has no match, and is not safe."""
        exempt = self.limits.years_despite_few_deaths if self.rule.has_headlines else []
        headlines = [round(12 * years, 6) for years in exempt]
        safe = f"if({self._is_by_cause}, {side}.safe_for_causes, {side}.safe_for_{self.rule.quantity})"
        return (
            f"coalesce({safe} or list_contains({headlines}::double[], {side}.months), {self.limits.minimum_count <= 1})"
        )

    def _cell_is_hidden(self, name: str) -> str:
        """When one cell of a row that is shown must be blanked."""
        conditions = []
        if self._has_strata and name in DISCLOSES:
            flag = f"safe_for_{DISCLOSES[name]}"
            conditions.append(f"not coalesce(at_start.{flag} and at_end.{flag}, false)")
            if self._yearly_if:
                conditions.append(self._yearly_if)
        if self._types[name] in WHOLE_NUMBERS and name not in NOT_COUNTS:
            conditions.append(self._is_small(f"source.{identifier(name)}"))
        if name in self.rule.hidden:
            conditions.append(self._is_small(self.rule.hidden[name]))
        return f"({' or '.join(conditions)})" if conditions else "false"

    def _is_small(self, count: str) -> str:
        return f"abs({count}) between 1 and {self.limits.minimum_count - 1}"

    def _with_complements(self) -> str:
        """Where one part of a total is suppressed, suppress the smallest other part too."""
        if self.rule.parts_of is None:
            return "from judged"
        keys = ["analysis", "stratum"] * self._has_strata + self.rule.parts_of.split()
        whole = f"partition by {', '.join(keys) or 'null'}"
        size = self.rule.size or self.rule.counts[0]
        return f"""
            select * replace (
                case
                    when count(row_reason) over ({whole}) = 1 and row_reason is null and row_position
                        = arg_min(row_position, ({size}, row_position))
                            filter (row_reason is null and {size} > 0 and not ({self.rule.spared})) over ({whole})
                    then 'gives away a small count'
                    else row_reason
                end as row_reason
            )
            from judged
        """
