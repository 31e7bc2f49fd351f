"""Lays the measurements out as Markdown tables, and fills in page.md.jinja."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import StrictUndefined, Template

from validation import peers, studies, widths
from validation.truth import ESTIMANDS

COVERAGE_BAND = (93, 97)
SIZE_BAND = (3, 7)
ROUNDING = 1e-6
ORDER = [*("complete", "period", "none", "direct", "brenner", "1 year", "5 years", "conditional"), *ESTIMANDS]


def render(results: dict[str, Any], replicates: int) -> str:
    source = Path(__file__).with_name("page.md.jinja").read_text(encoding="utf-8")
    template = Template(source, undefined=StrictUndefined, keep_trailing_newline=True)
    compared, facts = results["peers"]
    performance = pd.concat(results[name][0].assign(study=name) for name in studies.STUDIES)
    sizes = pd.concat(results[name][1].assign(study=name) for name in studies.STUDIES)
    return template.render(
        replicates=replicates,
        chance=100 * np.sqrt(studies.ALPHA * (1 - studies.ALPHA) / replicates),
        scenarios={name: study.scenario for name, study in studies.STUDIES.items()},
        peer_scenario=peers.SCENARIO,
        width_scenario=widths.SCENARIO,
        finest_months=widths.FINEST_MONTHS,
        facts=facts.iloc[0],
        compared=compared,
        performance=performance,
        sizes=sizes,
        published_table=_published_table(results["published"]),
        peer_table=_peer_table(compared),
        coverage_table=_coverage_table,
        size_table=_size_table,
        width_table=_grid(results["widths"].query("months >= 1"), ["method"], ["analysis", "months"], _change),
        widths=results["widths"],
    )


def _markdown(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    names = list(header)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [names, ["---"] * len(names), *rows])


def _published_table(columns: pd.DataFrame) -> str:
    rows = (
        (source, "; ".join(group["quantity"]), group["values"].sum(), f"{group['difference'].max():.5f}")
        for source, group in columns.groupby("source", sort=False)
    )
    return _markdown(["source", "what", "figures", "largest difference"], rows)


def _peer_table(compared: pd.DataFrame) -> str:
    def largest(rows: pd.DataFrame) -> str:
        value = rows["difference"].max()
        return "" if rows.empty else "=" if value < ROUNDING else np.format_float_positional(value, 1, False, False)

    rows = []
    for name, check in peers.CHECKS.fillna({"why": ""}).iterrows():
        own = compared[compared["check"] == name]
        estimates, errors = largest(own[~own["is_error"]]), largest(own[own["is_error"]])
        approaches = "both" if own["analysis"].nunique() > 1 else "complete"
        rows.append((check["what"], check["peer"], approaches, estimates, errors, check["why"]))
    return _markdown(["what", "peer", "approach", "estimate", "standard error", "why"], rows)


def _grid(frame: pd.DataFrame, rows: list[str], columns: list[str], cell: Any) -> str:
    """A table with `cell(row)` for each row of the frame."""
    ranks = {label: at for at, label in enumerate(ORDER)}

    def labels(keys: list[str]) -> list[tuple[Any, ...]]:
        found = frame[keys].drop_duplicates().itertuples(index=False, name=None)
        return sorted(found, key=lambda label: [(ranks.get(part, len(ranks)), part) for part in label])

    def heading(label: tuple[Any, ...]) -> str:
        return ", ".join(part if isinstance(part, str) else f"{part:g}" for part in label)

    cells = {(tuple(each[rows]), tuple(each[columns])): cell(each) for _, each in frame.iterrows()}
    body = ([heading(row), *(cells.get((row, column), "") for column in labels(columns))] for row in labels(rows))
    return _markdown(["", *map(heading, labels(columns))], body)


def _coverage_table(frame: pd.DataFrame, rows: list[str], columns: list[str], against: str = "") -> str:
    """Bias in hundredths, and coverage. With `against` as "net_", both refer to true net survival."""

    def cell(row: Any) -> str:
        return f"{_signed(row[f'{against}bias'])} / {_percent(row[f'{against}coverage'], COVERAGE_BAND)}"

    return _grid(frame, rows, columns, cell)


def _size_table(frame: pd.DataFrame, rows: list[str], columns: list[str]) -> str:
    return _grid(frame, rows, columns, lambda row: _percent(row["rate"], SIZE_BAND))


def _change(row: Any) -> str:
    return _signed(row["change"])


def _signed(share: float) -> str:
    return f"{100 * share:+z.2f}"


def _percent(share: float, band: tuple[int, int]) -> str:
    """Bold outside the band."""
    percent = round(100 * share, 1)
    return f"{percent}" if band[0] <= percent <= band[1] else f"**{percent}**"
