"""The simulated cancers. The codes are real; the figures are made up, and only roughly like life."""

import numpy as np

MALE, FEMALE, BOTH = (1, 0), (0, 1), (1, 1)

# ICD-10 code: relative frequency, mean age at diagnosis, excess hazard ratio, sexes
_SITES = {
    "C18": (12, 69, 1.0, BOTH),  # colon
    "C50": (24, 61, 0.35, FEMALE),  # breast
    "C34": (11, 68, 4.0, BOTH),  # lung
    "C61": (22, 70, 0.2, MALE),  # prostate
    "C43": (5, 58, 0.25, BOTH),  # skin melanoma
    "C16": (4, 69, 2.8, BOTH),  # stomach
    "C53": (4, 50, 0.9, FEMALE),  # cervix
    "C67": (4, 72, 0.6, BOTH),  # bladder
    "C25": (3, 70, 6.0, BOTH),  # pancreas
    "C64": (3, 65, 0.7, BOTH),  # kidney
    "C85": (3, 65, 0.8, BOTH),  # non-Hodgkin lymphoma
    "C54": (6, 65, 0.45, FEMALE),  # corpus uteri
    "C56": (4, 62, 1.8, FEMALE),  # ovary
    "C22": (2, 68, 4.5, BOTH),  # liver
    "C15": (2, 68, 4.0, BOTH),  # oesophagus
    "C71": (2, 56, 3.5, BOTH),  # brain
    "C73": (2, 50, 0.15, BOTH),  # thyroid
    "C90": (2, 69, 1.4, BOTH),  # myeloma
    "C92": (2, 64, 2.5, BOTH),  # myeloid leukaemia
    "C02": (2, 63, 1.3, BOTH),  # tongue
    "C32": (1, 65, 0.9, BOTH),  # larynx
    "C62": (2, 35, 0.15, MALE),  # testis
    "C81": (1, 42, 0.4, BOTH),  # Hodgkin lymphoma
    "C23": (1, 72, 3.5, BOTH),  # gallbladder
    "C49": (1, 58, 1.1, BOTH),  # soft tissue
    "C45": (1, 72, 5.0, BOTH),  # mesothelioma
    "C17": (1, 66, 1.2, BOTH),  # small intestine
    "C51": (1, 71, 0.8, FEMALE),  # vulva
    "C11": (1, 54, 1.2, BOTH),  # nasopharynx
    "C41": (1, 45, 1.5, BOTH),  # bone
}

CODES = list(_SITES)
FREQUENCIES, MEAN_AGES, HAZARD_RATIOS, OCCURS_IN_SEX = map(np.array, zip(*_SITES.values(), strict=True))
