"""What Jinja cannot tell about the running dbt project."""

from pathlib import Path

import yaml
from dbt.flags import get_flags


def project_directory() -> Path:
    """The root project's folder, against which relative paths in the settings are read."""
    return Path(getattr(get_flags(), "PROJECT_DIR", None) or ".").resolve()


def declared_variables() -> set[str]:
    """The names of the vars set on the command line or in the root project."""
    project = yaml.safe_load((project_directory() / "dbt_project.yml").read_text(encoding="utf-8"))
    variables = project.get("vars") or {}
    scoped = variables.get("cancer_survival") or {}
    return {str(name) for name in (*variables, *scoped, *(getattr(get_flags(), "VARS", None) or {}))}


def target_directory() -> Path:
    """The folder for dbt's own output."""
    return project_directory() / (getattr(get_flags(), "TARGET_PATH", None) or "target")
