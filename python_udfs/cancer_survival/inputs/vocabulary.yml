# The columns of each input. One of each group under `required` must be there.
inputs:
  incidence:
    required: [[patient_id], [sex], [diagnosis_date, diagnosis_year], [birth_date, birth_year, age]]
    dates: [birth, diagnosis, last_contact, death]
    optional: [tumour_id, sequence_number, site, morphology, behaviour, basis_of_diagnosis, reporting_source,
               record_status, vital_status, cause_of_death, survival_days, site_group, age_group, diagnosis_period]
  deaths:
    required: [[patient_id], [death_date, death_year]]
    dates: [death]
    optional: [cause_of_death]
  contacts:
    required: [[patient_id], [contact_date, contact_year], [vital_status]]
    dates: [contact]
    optional: [cause_of_death]

# Other headers that mean one of our columns.
synonyms:
  tumour_id: [tumor_id]
  behaviour: [behavior]
  birth_date: [date_of_birth]
  diagnosis_date: [date_of_diagnosis]
  death_date: [date_of_death]
  last_contact_date: [date_of_last_contact]

# What statistical packages and spreadsheets write for no value.
blanks: [NA, N/A, n/a, "#N/A", "NULL", "null", None, NaN, nan, NaT, <NA>, \N, ".", "-"]

# Our codes, each with the other ways to write it. Letter case does not matter.
codes:
  sex:
    male: [m, 1, males, man, men]
    female: [f, 2, females, woman, women]
  vital_status:
    alive: [a, living]
    dead: [d, died, deceased]
    lost: [lost to follow-up, lost to follow up, lost_to_follow_up, ltfu]
    emigrated: [emigration]
    unknown: [u, unk, not known, missing, "?", 9, 99]
  behaviour:
    0: [benign, /0]
    1: [uncertain, borderline, /1]
    2: [in situ, in_situ, in-situ, /2]
    3: [malignant, invasive, /3]
    6: [metastatic, /6]
    9: [unknown, /9]
  basis_of_diagnosis:
    death_certificate: [dco, death certificate, death certificate only, death_certificate_only]
    autopsy: [autopsy only, autopsy_only]
    histology: []
    cytology: []
    microscopic: []
  reporting_source:
    death_certificate: []
    autopsy: []
  record_status:
    confirmed: []
    pending: []
    deleted: []
  cause_of_death:
    cancer: []
    other: []
    unknown: [u, unk, not known, missing, "?"]

# A user's `codes` for these columns must translate into ours.
closed: [vital_status, behaviour]
