import shutil

import pandas as pd
import pytest
import yaml

from support.commands import run_here
from support.publishing import AWKWARD_LABEL, REGISTRY_NAME, Project, made_once
from support.report import refresh

ANALYSES = [
    {"name": "sites", "by": ["site_group"], "standard": "icss"},
    {"name": "clinics", "by": ["clinic"], "where": "patient_id != 'P00000999'"},
    {"name": "recent", "approach": "period", "period": ["2015-01-01", "2019-12-31"], "breaks_months": [0, 5, 12, 30]}
    | {"title": "Lately", "headline": {"method": "kaplan_meier"}},
    {"name": "everyone", "years": 10, "interval_months": 6, "loss_adjusted_by": ["clinic"]},
    {"name": "clashing", "by": ["diagnosed", "note"], "breaks_months": [0, 6]},
    {"name": "nobody", "by": ["sex"], "where": "false", "breaks_months": [0, 12]},
]
REGRESSIONS = [
    {"name": "cox", "analysis": "everyone", "model": "cox", "covariates": ["clinic", "age"], "continuous": ["age"]}
    | {"reference": {"clinic": "ordinary"}},
    {"name": "excess", "analysis": "clinics", "model": "excess_hazard", "covariates": ["sex"]},
    {"name": "smooth", "analysis": "everyone", "model": "spline_excess_hazard", "covariates": ["clinic", "exact_age"]}
    | {"reference": {"clinic": "ordinary"}, "predict": [{"clinic": "tiny"}, {"exact_age": 70}]},
]


def make_registry(folder):
    """The project that `init` writes, with clinics of 3, 12 and 300 patients, after one refresh."""
    assert run_here("cancer-survival", "init", folder, cwd=folder.parent).returncode == 0
    incidence = pd.read_csv(folder / "data/incidence.csv", dtype=str)
    clinics = ["tiny"] * 3 + ["small"] * 12 + ["ordinary"] * 300
    incidence["clinic"] = clinics + [AWKWARD_LABEL] * (len(incidence) - len(clinics))
    incidence[["diagnosed", "note"]] = ["by screening", "none"]  # names that the result tables use too
    incidence.loc[incidence["site"] == "C34", "site_group"] = "lung"
    incidence.to_csv(folder / "data/incidence.csv", index=False)
    settings = yaml.safe_load((folder / "dbt_project.yml").read_text())
    settings["vars"]["survival_analyses"] = ANALYSES
    settings["vars"]["survival_indices"] = [{"name": "mix", "analysis": "clinics", "over": ["clinic"]}]
    settings["vars"]["survival_prevalence"] = [
        {"name": "living", "date": "2019-12-31", "years": [5, 15], "by": ["clinic"], "where": ANALYSES[1]["where"]}
    ]
    settings["vars"]["survival_publishing"] = {"registry_name": REGISTRY_NAME}
    settings["vars"]["survival_regressions"] = REGRESSIONS
    settings["vars"]["survival_comparisons"] = [{"name": "clinics", "analysis": "everyone", "compare": "clinic"}]
    (folder / "dbt_project.yml").write_text(yaml.safe_dump(settings))
    done = Project(folder).refresh()
    assert done.returncode == 0, done.stderr
    (folder / "first_refresh.log").write_text(done.stdout)


@pytest.fixture(scope="session")
def refreshed(tmp_path_factory):
    return Project(made_once(tmp_path_factory, "refreshed", make_registry))


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    return Project(made_once(tmp_path_factory, "demo", refresh))


@pytest.fixture
def project(refreshed, tmp_path):
    """A copy to change."""
    return Project(shutil.copytree(refreshed.folder, tmp_path / "the registry's"))
