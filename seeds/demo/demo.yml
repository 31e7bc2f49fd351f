seeds:
  - name: survival_demo_incidence
    description: The tumours of a simulated registry. No row is a real person.
    config:
      # The condition of the macro is_demo, which YAML cannot call.
      enabled: &is_demo "{{ (project_name == 'cancer_survival' and var('survival_inputs', false) is false) | as_bool }}"
      column_types:
        patient_id: varchar
        tumour_id: varchar
        sex: varchar
        birth_date: date
        diagnosis_date: date
        site: varchar
        basis_of_diagnosis: varchar
        stage: varchar
        region: varchar

  - name: survival_demo_deaths
    description: Simulated deaths, of the registry's patients and of some other people.
    config:
      enabled: *is_demo
      column_types: {patient_id: varchar, death_date: date, cause_of_death: varchar}

  - name: survival_demo_contacts
    description: Simulated emigration, and loss to follow-up that rises with stage.
    config:
      enabled: *is_demo
      column_types: {patient_id: varchar, contact_date: date, vital_status: varchar}

  - name: survival_demo_life_table
    description: The mortality rates of the simulated population.
    config:
      enabled: *is_demo
      column_types: {sex: varchar, year: integer, age: integer, rate: double}
