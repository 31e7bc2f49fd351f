cancer_survival:
  target: warehouse
  outputs:
    warehouse:
      type: duckdb
      path: "{{ env_var('SURVIVAL_WAREHOUSE', 'warehouse.duckdb') }}"
      threads: 1 # one model at a time; DuckDB spreads each over all cores
      config_options:
        storage_compatibility_version: v1.0.0 # DuckDB 1.x clients can open the file
      plugins:
        - module: cancer_survival.plugin
          config: # DuckDB options; an empty one keeps DuckDB's default
            memory_limit: "{{ env_var('SURVIVAL_MEMORY_LIMIT', '') }}" # such as 8GB
            threads: "{{ env_var('SURVIVAL_THREADS', '') }}"
            temp_directory: "{{ env_var('SURVIVAL_SPILL_FOLDER', '') }}" # holds patient data while a run spills
