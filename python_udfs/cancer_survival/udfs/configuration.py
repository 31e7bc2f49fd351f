"""UDFs through which the macros read the checked settings."""

from typing import Any

from cancer_survival.config.plan import plan
from cancer_survival.config.settings import PREFIX, Settings, read_settings
from cancer_survival.project import declared_variables
from cancer_survival.udfs.adapter import macro_udf


@macro_udf
def survival_variable_names() -> list[str]:
    """Every var that is ours, or looks as if it were meant to be."""
    known = {PREFIX + name for name in Settings.model_fields}
    return sorted(known | {name for name in declared_variables() if name.startswith(PREFIX)})


@macro_udf
def survival_settings(variables: dict[str, Any]) -> dict[str, Any]:
    """The settings with their defaults filled in, and the plan that follows from them."""
    settings = read_settings(variables)
    return {**settings.model_dump(mode="json"), "columns_used": settings.columns_used(), **plan(settings)}
