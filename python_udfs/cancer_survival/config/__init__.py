"""The dbt vars, as checked and typed objects."""
