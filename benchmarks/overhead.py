"""What a run costs whatever the data: the `init` project, beside dbt projects that do next to nothing."""

import sys
from pathlib import Path

from measure import Measurement, measure, program, succeeded

TRIVIAL = {
    "dbt_project.yml": "{name: trivial, profile: trivial, flags: {send_anonymous_usage_stats: false}}",
    "profiles.yml": "trivial: {target: only, outputs: {only: {type: duckdb, path: trivial.duckdb}}}",
}
DO_NOTHING = """
{% materialization nothing, default %}
    {% do store_raw_result("main", message="OK", code=none, rows_affected=none) %}
    {% do return({"relations": []}) %}
{% endmaterialization %}
"""


def measure_overhead(folder: Path, repeats: int) -> dict[str, list[Measurement]]:
    """Each command's warm runs. They take turns, so that a busy minute slows them all."""
    ours = folder / "init"
    succeeded(measure([program("cancer-survival"), "init", ours]))
    models = len(list(ours.glob("wheel_packages/*/models/**/*.sql")))
    idle = {f"models/m{number}.sql": "{{ config(materialized='nothing') }}" for number in range(models)}
    projects = {
        "a project of one trivial model": _write(folder / "trivial", {"models/one.sql": "select 1 as one"}),
        f"a project of {models} models that do nothing": _write(folder / "idle", idle | {"macros/m.sql": DO_NOTHING}),
        "the `init` project": ours,
    }
    rounds = [
        {label: succeeded(measure([program("dbt"), "run"], folder=project)) for label, project in projects.items()}
        | {"`refresh` with a misspelt setting": _misspelt(ours)}
        for _ in range(1 + repeats)
    ][1:]
    return {label: [each[label] for each in rounds] for label in rounds[0]}


def _write(project: Path, files: dict[str, str]) -> Path:
    for name, text in (TRIVIAL | files).items():
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        (project / name).write_text(text)
    return project


def _misspelt(project: Path) -> Measurement:
    result = measure([program("cancer-survival"), "refresh", "--vars", "survival_folow_up: active"], folder=project)
    if 'Did you mean "survival_follow_up"' not in result.output:
        sys.exit(f"refresh did not report the misspelt setting:\n{result.output}")
    return result
