from dbt_common.behavior_flags import BehaviorFlagRendered
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.tests import enable_test_caching
from jinja2 import Environment

from cancer_survival.tuning import tune_process

tune_process()  # a worker's first run would, but only after the imports and the collection
enable_test_caching()  # dbt then parses each macro's text once, and not for every project that a test makes
# Every command reads the source of its whole call stack to name a flag's module. Under xdist that takes seconds.
BehaviorFlagRendered._default_source = staticmethod(lambda: "dbt.adapters.base.impl")
_templates = {}


def _compile_once(environment, source, *arguments, **options):
    """Every run would compile each model's template again."""
    key = type(environment), source, arguments, *options.items()
    if key not in _templates:
        _templates[key] = Environment.compile(environment, source, *arguments, **options)
    return _templates[key]


MacroFuzzEnvironment.compile = _compile_once

# xdist hands out files in the order of collection. The longest go first, so that its workers finish together.
LONGEST = (
    "test_demo_report.py",
    "test_crashes.py",
    "test_history.py",
    "test_awkward_registry.py",
    "test_dbt_habits.py",
    "test_install.py",
    "test_published_copy.py",
    "test_forms.py",
    "test_upgrade.py",
    "test_properties.py",
)


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: LONGEST.index(item.path.name) if item.path.name in LONGEST else len(LONGEST))
