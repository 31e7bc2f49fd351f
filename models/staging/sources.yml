# An input given as `table:` is a dbt source, whose freshness dbt can check if it names a `loaded_at` column.
# This file can use vars but no macros, hence the repetition.
sources:
  - name: survival_incidence
    database: "{{ ((var('survival_inputs', {}).incidence or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).incidence or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).incidence or {}).table | string)) | as_bool }}"
      loaded_at_field: >-
        "{{ (var('survival_inputs', {}).incidence or {}).loaded_at | string | replace('"', '""') }}"::timestamp
      freshness:
        warn_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).incidence or {} -%}
            {{ (input.warn_after_days | default(35) | int if input.loaded_at else none) | as_native }}
        error_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).incidence or {} -%}
            {{ (input.error_after_days | int if input.loaded_at and input.error_after_days else none) | as_native }}
    tables:
      - name: incidence
        identifier: "{{ ((var('survival_inputs', {}).incidence or {}).table | string).split('.')[-1] or 'unset' }}"
  - name: survival_deaths
    database: "{{ ((var('survival_inputs', {}).deaths or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).deaths or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).deaths or {}).table | string)) | as_bool }}"
      loaded_at_field: >-
        "{{ (var('survival_inputs', {}).deaths or {}).loaded_at | string | replace('"', '""') }}"::timestamp
      freshness:
        warn_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).deaths or {} -%}
            {{ (input.warn_after_days | default(35) | int if input.loaded_at else none) | as_native }}
        error_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).deaths or {} -%}
            {{ (input.error_after_days | int if input.loaded_at and input.error_after_days else none) | as_native }}
    tables:
      - name: deaths
        identifier: "{{ ((var('survival_inputs', {}).deaths or {}).table | string).split('.')[-1] or 'unset' }}"
  - name: survival_contacts
    database: "{{ ((var('survival_inputs', {}).contacts or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).contacts or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).contacts or {}).table | string)) | as_bool }}"
      loaded_at_field: >-
        "{{ (var('survival_inputs', {}).contacts or {}).loaded_at | string | replace('"', '""') }}"::timestamp
      freshness:
        warn_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).contacts or {} -%}
            {{ (input.warn_after_days | default(35) | int if input.loaded_at else none) | as_native }}
        error_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).contacts or {} -%}
            {{ (input.error_after_days | int if input.loaded_at and input.error_after_days else none) | as_native }}
    tables:
      - name: contacts
        identifier: "{{ ((var('survival_inputs', {}).contacts or {}).table | string).split('.')[-1] or 'unset' }}"
  - name: survival_life_table
    database: "{{ ((var('survival_inputs', {}).life_table or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).life_table or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).life_table or {}).table | string)) | as_bool }}"
      loaded_at_field: >-
        "{{ (var('survival_inputs', {}).life_table or {}).loaded_at | string | replace('"', '""') }}"::timestamp
      freshness:
        warn_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).life_table or {} -%}
            {{ (input.warn_after_days | default(35) | int if input.loaded_at else none) | as_native }}
        error_after:
          period: day
          count: >-
            {%- set input = var('survival_inputs', {}).life_table or {} -%}
            {{ (input.error_after_days | int if input.loaded_at and input.error_after_days else none) | as_native }}
    tables:
      - name: life_table
        identifier: "{{ ((var('survival_inputs', {}).life_table or {}).table | string).split('.')[-1] or 'unset' }}"
