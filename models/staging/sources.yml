# An input given as `table:` is a dbt source, whose freshness dbt can check if it names a `loaded_at` column.
# This file can use vars but no macros, hence the repetition.
sources:
  - name: survival_incidence
    database: "{{ ((var('survival_inputs', {}).incidence or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).incidence or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).incidence or {}).table | string)) | as_bool }}"
    tables:
      - name: incidence
        identifier: "{{ ((var('survival_inputs', {}).incidence or {}).table | string).split('.')[-1] or 'unset' }}"
  - name: survival_deaths
    database: "{{ ((var('survival_inputs', {}).deaths or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).deaths or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).deaths or {}).table | string)) | as_bool }}"
    tables:
      - name: deaths
        identifier: "{{ ((var('survival_inputs', {}).deaths or {}).table | string).split('.')[-1] or 'unset' }}"
  - name: survival_contacts
    database: "{{ ((var('survival_inputs', {}).contacts or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).contacts or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).contacts or {}).table | string)) | as_bool }}"
    tables:
      - name: contacts
        identifier: "{{ ((var('survival_inputs', {}).contacts or {}).table | string).split('.')[-1] or 'unset' }}"
  - name: survival_life_table
    database: "{{ ((var('survival_inputs', {}).life_table or {}).table | string).split('.')[-3] or target.database }}"
    schema: "{{ ((var('survival_inputs', {}).life_table or {}).table | string).split('.')[-2] or 'unset' }}"
    config:
      enabled: "{{ ('.' in ((var('survival_inputs', {}).life_table or {}).table | string)) | as_bool }}"
    tables:
      - name: life_table
        identifier: "{{ ((var('survival_inputs', {}).life_table or {}).table | string).split('.')[-1] or 'unset' }}"
