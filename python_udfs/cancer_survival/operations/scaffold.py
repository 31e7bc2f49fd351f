"""A registry's own project, with its copy of the dbt package."""

import shutil
from pathlib import Path

import yaml

from cancer_survival.errors import Refusal

PACKAGE_PARTS = ("dbt_project.yml", "macros", "models", "seeds", "tests/data")
INSTALL_PATH = "wheel_packages"
TEMPLATE = Path(__file__).parent / "template"


def package_folder() -> Path:
    """The dbt package: inside the wheel, or the checkout of an editable install."""
    python_package = Path(__file__).resolve().parents[1]
    bundled = python_package / "dbt_package"
    return bundled if bundled.is_dir() else python_package.parents[1]


def create_project(folder: Path) -> None:
    from cancer_survival.operations.simulated import write_simulated
    from cancer_survival.simulation import Scenario

    files = {
        "dbt_project.yml": TEMPLATE / "dbt_project.yml",
        "profiles.yml": package_folder() / "profiles.yml",
        ".gitignore": TEMPLATE / "gitignore",
    }
    for name in (*files, "data"):
        if (folder / name).exists():
            raise Refusal(f"{folder / name} already exists, and init overwrites nothing. Name a new or empty folder.")
    write_simulated(Scenario(patients=5000, emigration_rate=0.005, bad_record_share=0.01), folder / "data")
    for name, source in files.items():
        shutil.copyfile(source, folder / name)
    update_package(folder)


def update_package(project: Path) -> None:
    """In a project made by `init`, make the copy of the dbt package equal to the installed one."""
    if not _takes_package_from_wheel(project):
        return
    copy = project / INSTALL_PATH / "cancer_survival"
    wanted = _contents(package_folder())
    if _contents(copy) == wanted:
        return
    shutil.rmtree(copy, ignore_errors=True)
    for name, content in wanted.items():
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_bytes(content)


def _takes_package_from_wheel(project: Path) -> bool:
    try:
        settings = yaml.safe_load((project / "dbt_project.yml").read_bytes())
    except yaml.YAMLError:
        return False  # dbt says what is wrong with the file
    return isinstance(settings, dict) and settings.get("packages-install-path") == INSTALL_PATH


def _contents(package: Path) -> dict[Path, bytes]:
    paths = (path for part in PACKAGE_PARTS for path in (package / part, *(package / part).rglob("*")))
    return {path.relative_to(package): path.read_bytes() for path in paths if path.is_file()}
