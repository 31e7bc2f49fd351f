"""Population-based cancer survival: the statistics and tools behind the dbt package of the same name."""

from importlib.metadata import version

__version__ = version("cancer-survival")
