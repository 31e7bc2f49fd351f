models:
  - name: survival_omissions
    description: "One row per analysis, approach and method that has no estimates."
    columns:
      - {name: analysis, data_type: varchar, description: "{{ doc('survival_analysis') }}"}
      - {name: approach, data_type: varchar, description: "{{ doc('survival_approach') }}"}
      - {name: method, data_type: varchar, description: "{{ doc('survival_method') }}"}
      - {name: reason, data_type: varchar, description: "Why, and what to do."}
