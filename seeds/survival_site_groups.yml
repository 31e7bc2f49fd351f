seeds:
  - name: survival_site_groups
    description: >
      One row per rule that puts an ICD-10 or ICD-O-3 site, a morphology, or both together, in a site group.
      To replace it, name a seed or model with the same columns in the var survival_site_groups.
    config:
      column_types:
        site_group: varchar
        cause_group: varchar
        first_site: varchar
        last_site: varchar
        first_morphology: integer
        last_morphology: integer
