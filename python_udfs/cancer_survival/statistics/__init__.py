"""Pure numpy functions on aggregated counts. Nothing here knows of dbt or DuckDB."""
