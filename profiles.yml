cancer_survival:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      path: "{{ env_var('SURVIVAL_WAREHOUSE', 'warehouse.duckdb') }}"
      # Models at a time. With two, dbt prepares one while DuckDB runs the other. Within a limit, each has it alone.
      threads: "{{ (1 if env_var('SURVIVAL_MEMORY_LIMIT', '') or env_var('SURVIVAL_THREADS', '') else 2) | as_number }}"
      config_options:
        storage_compatibility_version: v1.0.0 # DuckDB 1.x clients can open the file
      plugins:
        - module: cancer_survival.plugin
          config: # DuckDB options; an empty one keeps DuckDB's default
            memory_limit: "{{ env_var('SURVIVAL_MEMORY_LIMIT', '') }}" # such as 8GB
            threads: "{{ env_var('SURVIVAL_THREADS', '') }}"
            temp_directory: "{{ env_var('SURVIVAL_SPILL_FOLDER', '') }}" # holds patient data while a run spills
