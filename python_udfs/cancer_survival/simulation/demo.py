"""The simulated registry that ships as seeds. `make demo` writes it again."""

import sys
from pathlib import Path

from cancer_survival.simulation import Scenario, simulate

DEMO = Scenario(
    patients=10_000,
    sites=6,
    regions=3,
    first_year=2005,
    last_year=2019,
    emigration_rate=0.003,
    loss_rate=0.008,
    loss_depends_on_stage=True,
    unknown_cause_share=0.02,
    second_primary_share=0.04,
    bad_record_share=0.012,
    non_patient_deaths=0.05,
)


def write_seeds(folder: Path) -> None:
    for name, table in simulate(DEMO).inputs().items():
        path = folder / f"survival_demo_{name}.csv"
        table.drop(columns="coin", errors="ignore").to_csv(path, index=False, lineterminator="\n")


if __name__ == "__main__":
    write_seeds(Path(sys.argv[1]))
