"""Writes docs/results.md from the YAML of the result tables: `make docs`."""

from pathlib import Path

import yaml

PROJECT = Path(__file__).parents[2]
RESULTS = PROJECT / "models" / "results"
PAGE = PROJECT / "docs" / "results.md"

AREAS = {
    "survival": "[Survival](methods.md)",
    "mortality": "[Mortality](methods.md#for-patients-and-planners)",
    "national": "[National measures](national.md)",
    "comparisons": "[Comparisons](comparisons.md)",
    "regressions": "[Regressions](regressions.md)",
    "loss": "[Loss to follow-up](loss-to-follow-up.md)",
    "records": "[Records](records.md)",
    "life_table": "[Life tables](life-tables.md)",
}
INTRODUCTION = """\
<!-- Written by `make docs` from the YAML in models/results. Edit that, and not this page. -->

# Result tables

Every run builds all of these in the warehouse; a table that nothing asked for is empty. Start with
[`survival_headlines`](publishing.md#headlines) if you want one figure for each group. Probabilities and shares run from
0 to 1, and rates are per person-year. Rows are in no set order.

What does a column mean? Each carries its description, which BI tools and `dbt docs generate` show. In SQL:

```sql
select comment from duckdb_columns() where table_name = 'survival_years_lost' and column_name = 'years_lost'
```

```text
The mean years that a patient loses before the horizon.
```

A *stratum* is one group of an analysis, such as `sex=female, stage=2`. Each table's name below links to its columns'
types and descriptions.
"""


def tables(area):
    """Each result table of an area, with the `path` of its contract."""
    found = (
        model | {"path": path.relative_to(PROJECT).as_posix()}
        for path in (RESULTS / area).glob("*.yml")
        for model in yaml.safe_load(path.read_text("utf-8"))["models"]
    )
    return sorted(found, key=lambda model: model["name"])


def page():
    parts = [INTRODUCTION]
    for area, topic in AREAS.items():
        parts.append(f"## {topic}\n")
        for model in tables(area):
            columns = ", ".join(f"`{column['name']}`" for column in model["columns"])
            description = " ".join(model["description"].split())
            parts.append(f"[**{model['name']}**](../{model['path']}). {description}\n{columns}.\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
