# Standard case files: our column with the headers it may have, and their codes with ours.
naaccr:
  columns:
    patient_id: [patientIdNumber]
    tumour_id: [tumorRecordNumber]
    sequence_number: [sequenceNumberCentral]
    sex: [sex, sexAssignedAtBirth]
    birth_date: [dateOfBirth]
    age: [ageAtDiagnosis]
    diagnosis_date: [dateOfDiagnosis]
    site: [primarySite]
    morphology: [histologicTypeIcdO3]
    behaviour: [behaviorCodeIcdO3]
    basis_of_diagnosis: [diagnosticConfirmation]
    reporting_source: [typeOfReportingSource]
    last_contact_date: [dateOfLastContact]
    vital_status: [vitalStatus]
    cause_of_death: [causeOfDeath]
  codes:
    sex: {1: male, 2: female}
    vital_status: {0: dead, 1: alive, 4: dead}
    reporting_source: {6: autopsy, 7: death_certificate}
    basis_of_diagnosis: {1: histology, 2: cytology, 3: histology, 4: microscopic}
    cause_of_death: {0000: unknown, 7777: unknown, 7797: unknown}

nordcan:
  columns:
    patient_id: [pat]
    tumour_id: [tum]
    sequence_number: [tum_sequence]
    birth_date: [date_of_birth]
    diagnosis_date: [date_of_incidence]
    site: [topo]
    morphology: [morpho]
    behaviour: [beh]
    basis_of_diagnosis: [bod]
    reporting_source: [autopsy]
    last_contact_date: [end_of_followup]
    vital_status: [vit_sta]
  codes: &european
    sex: {1: male, 2: female}
    vital_status: {1: alive, 2: dead, 3: lost, 9: unknown}
    basis_of_diagnosis: &iarc {0: death_certificate, 5: cytology, 6: histology, 7: histology}
    reporting_source: {1: autopsy}
  site_without_letter: yes

encr:
  columns:
    patient_id: [PAT]
    tumour_id: [TUM]
    birth_month: [MoB]
    birth_year: [YoB]
    diagnosis_month: [MoI]
    diagnosis_year: [YoI]
    site: [Topo]
    morphology: [Morpho]
    behaviour: [Beh]
    basis_of_diagnosis: [BoD]
    reporting_source: [Autopsy]
    last_contact_month: [MoF]
    last_contact_year: [YoF]
    vital_status: [Vit_stat]
    survival_days: [Surv_time]
  codes: *european
  site_without_letter: yes

canreg5:
  columns:
    patient_id: [RegNo]
    sequence_number: [MPSeq]
    birth_date: [BirthD]
    diagnosis_date: [InciD]
    site: [Top, I10]
    morphology: [Mor]
    behaviour: [Beh]
    basis_of_diagnosis: [Bas]
    last_contact_date: [DLC]
    vital_status: [Stat]
    record_status: [RecS]
  codes:
    sex: {1: male, 2: female}
    age: {99: unknown}
    vital_status: {1: alive, 2: dead, 9: unknown}
    basis_of_diagnosis: *iarc
    record_status: {0: pending, 1: confirmed, 2: deleted}
  site_without_letter: yes
