"""Every value is understood as its format's documentation means it, or the user is told."""

import pytest

from cancer_survival.config.fields import all_fields
from cancer_survival.inputs.findings import Finding, judge
from cancer_survival.inputs.reading import OWN
from cancer_survival.inputs.value_checks import check_values
from cancer_survival.inputs.values import Column


def read(name, values, layout=None, codes=None, labels=None):
    """The meanings, and what the user is told, with STOP before a refusal. `values` may give each one's records."""
    field = all_fields().get(name, OWN)
    column = Column(name, field, field.in_layout(layout), codes or {})
    counts = values if isinstance(values, dict) else dict.fromkeys(values, 10)
    found = column.read((code, records, (labels or {}).get(code)) for code, records in counts.items())
    said = judge(Finding(kind, "incidence", name, facts) for kind, facts in check_values(column, found))
    return [value.meaning for value in found], "\n".join("STOP " * stops + message for stops, message in said)


UNDERSTOOD = {
    "basis_of_diagnosis": {
        "death_certificate": [
            "DCO",
            "Death certificate only (DCO)",
            "0 - Death Certificate Only",
            " death cert. only",
            "D.C.O.",
            "death_cert_only",
        ],
        "autopsy": ["Autopsy only", "Post mortem"],
        "histology": ["Histology of a primary tumor", "Positive histology"],
        "cytology": ["Positive exfoliative cytology, no positive histology"],
        "microscopic": ["Positive microscopic confirm, method not specified"],
        "clinical": ["Clinical only", "Radiography without microscopic confirm", "No histology", "Ohne Histologie"],
    },
    "reporting_source": {
        "death_certificate": ["Death certificate only", "DCO"],
        "autopsy": ["Autopsy only"],
        "other": ["Hospital inpatient/outpatient or clinic", "Nursing/convalescent home/hospice"],
    },
    "record_status": {"deleted": ["Deleted", "Obsolete"], "pending": ["Not confirmed"], "confirmed": ["CONFIRMED"]},
    "vital_status": {"dead": ["D", "Dead: cancer", "Died of other causes"], "alive": ["Alive with disease"]},
    "sex": {"male": ["M", "01", "1.0", "Hombre"], "female": ["2", "F.", "Frau"], "unknown": ["9", "Not stated"]},
    "behaviour": {
        "3": ["Malignant", "3.0", "3 - Malignant", "Malignant (3)", "Only malignant 2010+"],
        "1": ["Borderline malignancy"],
    },
    "sequence_number": {
        "0": ["00", "One primary only"],
        "1": ["1st of 2 or more primaries", "first"],
        "2": ["02", "2.0", "2nd of 2 or more primaries", "Second primary", "02 - Second"],
        "62": ["2nd of 2 or more state registry-defined neoplasms"],
        "unknown": ["99", "Unknown seq num - federally required in situ or malig tumors"],
    },
    "age": {"65": ["65", "065", "65 years"], "64.25": ["64.25"], "0": ["00 years", "<1"], "unknown": ["999"]},
    "site": {
        "C187": ["C18.7", "c187", "C18 7", "C18.7-Sigmoid colon"],
        "D05": ["D05"],
        "D472": ["D47-2", "D47_2"],
        "C4A9": ["C4A.9"],
    },
    "morphology": {
        "8140/3": ["8140/3", "M-81403", "81,403", "81403.0", "8140/32", "8140/03", "8140-3", "8140/3: Adenocarcinoma"],
        "8140": ["8140", "8140.0", "8,140", "8140 Adenocarcinoma grade 2"],
        "8140/0": ["8140/0", "81400"],
        "unknown": ["9999", "9999/9"],
    },
    "cause_of_death": {"I219": ["I21.9"], "other": ["Other cause", "non-cancer"], "cancer": ["Cancer"]},
    "survival_months": {"67": ["0067"], "unknown": ["Unknown", "9999"]},
}


@pytest.mark.parametrize(("name", "meanings"), UNDERSTOOD.items())
def test_what_is_understood(name, meanings):
    expected = {text: meaning for meaning, texts in meanings.items() for text in texts}
    found, said = read(name, list(expected))
    assert (dict(zip(expected, found, strict=True)), said) == (expected, "")


def test_every_meaning_is_among_its_field_s_words_which_are_all_that_sql_can_hold():
    for field in all_fields().values():
        assert {*field.patterns.values(), *field.plain} - {"unclear"} <= field.words.keys()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("basis_of_diagnosis", text) for text in ("0", "7", "Totenschein", "Death certificate notified", "Not DCO")),
        ("basis_of_diagnosis", "Autopsy with histology"),
        ("reporting_source", "7"),
        ("record_status", "X"),
        ("sequence_number", "B"),
        ("morphology", "Adenocarcinoma"),
        ("morphology", "8140/5"),
        ("site", "153"),
        *(("basis_of_diagnosis", text) for text in ("DCO: no", "Clinical or DCO", "Histology not done")),
        ("basis_of_diagnosis", "Death registry, no clinical information"),
        ("reporting_source", "Hospital death record"),
        ("age", "65-69 years"),
        ("sex", "W"),
        ("survival_days", "-3"),
    ],
)
def test_what_is_not_understood_is_named_with_its_records_and_the_setting(name, text):
    meanings, said = read(name, {text: 7, "NA": 3})
    assert meanings == [None, None]
    assert said.startswith(f'survival_inputs.incidence: column "{name}" is not understood in 7 of 7 records: "{text}".')
    assert f'codes: {{{name}: {{"{text}": <' in said


@pytest.mark.parametrize(
    "text", ["1", "Alive or dead of other cause", "Alive, lost", "Alive, LTFU", "Not dead", "Dead: no"]
)
def test_a_vital_status_is_never_guessed(text):
    assert read("vital_status", [text])[1].startswith("STOP")


@pytest.mark.parametrize(
    "text",
    [
        "Mar-00",
        "Feb-40",
        "Mar-8500",
        "00-Mar",
        "8500-03-01",
        "01/03/8500",
        "3/1/8500",
        "1-Mar-00",
        "2410655",
        "mrt-00",
        "févr.-00",
        "мар.00",
        "03.8500",
        "8500年3月",
    ],
)
def test_a_morphology_that_became_a_date_stops_the_run(text):
    assert (
        'STOP survival_inputs.incidence: column "morphology" holds dates in 10' in read("morphology", [text, "8140"])[1]
    )


@pytest.mark.parametrize(
    ("layout", "name", "meanings"),
    [
        (
            "encr",
            "basis_of_diagnosis",
            {"0": "death_certificate", "7.1": "histology", "8": "microscopic", "2": "clinical"},
        ),
        ("naaccr", "sex", {"1": "male", "5": "male", "6": "female", "4": "unknown"}),
        ("canreg5", "site", {"19": "C019", "509": "C509", "187.0": "C187", "18.0": "C180", "C61": "C61"}),
        ("seerstat", "vital_status", {"0": "dead", "1": "alive", "Dead": "dead"}),
        ("seerstat", "cause_of_death", {"Alive or dead of other cause": "other", "N/A not seq 0-59": "unknown"}),
    ],
)
def test_a_layout_s_codes(layout, name, meanings):
    assert read(name, list(meanings), layout) == (list(meanings.values()), "")


def test_a_label_is_a_second_reading():
    assert read("basis_of_diagnosis", ["0"], labels={"0": "Death certificate only (DCO)"}) == (
        ["death_certificate"],
        "",
    )
    assert read("cause_of_death", ["C509", "1"], labels={"C509": "Cancer", "1": "I21 Infarction"}) == (
        ["C509", "I21"],
        "",
    )
    assert read("behaviour", ["3"], "naaccr", labels={"3": "Malignant"}) == (["3"], "")
    assert read("vital_status", ["1"], codes={"tot: krebs": "dead"}, labels={"1": "Tot: Krebs"}) == (["dead"], "")


def test_sites_that_were_numbered_from_one_are_read_by_their_labels():
    meanings, said = read("site", ["1", "2", "187"], "nordcan", labels={"1": "187", "2": "C50.9", "187": "C18 Colon"})
    assert meanings == ["C187", "C509", "C187"]
    assert "disagree with their codes in 20 records" in said


def test_the_user_hears_of_labels_that_disagree_or_are_not_understood():
    meanings, said = read("sex", ["1", "2"], labels={"1": "Female", "2": "Male"})
    assert meanings == ["female", "male"]
    assert 'disagree with their codes in 20 records: "1" labelled "Female", "2" labelled "Male"' in said
    assert "disagree" in read("vital_status", ["1"], "naaccr", labels={"1": "Dead"})[1]
    assert (
        'labels that are not understood in 10 records: "1" labelled "Nainen"'
        in read("sex", ["1"], labels={"1": "Nainen"})[1]
    )


def test_one_is_not_male_beside_the_user_s_own_numbers():
    assert read("sex", ["0", "1"], codes={"0": "male"})[0] == ["male", None]
    assert "STOP" in read("sex", ["0", "1"])[1]
    assert "STOP" not in read("sex", {"0": 1, "1": 9, "2": 9})[1]


@pytest.mark.parametrize(
    ("name", "values", "codes", "message"),
    [
        ("basis_of_diagnosis", ["0"], {"0": "death_certficate"}, 'Did you mean "death_certificate"'),
        ("basis_of_diagnosis", ["0"], {"0": "death_certificate_onyl"}, 'Did you mean "death_certificate_only"'),
        ("record_status", ["2"], {"2": "deleteed"}, 'Did you mean "deleted"'),
        ("basis_of_diagnosis", ["0", "7"], {"death_certificate": "0"}, "wrong way round"),
        ("sex", ["1", "2"], {"male": "2", "female": "1"}, "wrong way round"),
        ("vital_status", ["0"], {"dead": "0"}, "wrong way round"),
        ("vital_status", ["0"], {"0": "gone"}, '"gone" is not one of our codes'),
    ],
)
def test_codes_that_cannot_be_meant_stop_the_run(name, values, codes, message):
    said = read(name, values, codes=codes)[1]
    assert said.startswith("STOP")
    assert message in said


def test_codes_that_match_nothing_get_a_warning_unless_all_is_translated():
    assert 'no value of the column matches "localised"' in read("stage", ["1", "2"], codes={"localised": "1"})[1]
    assert 'matches "Il"' in read("stage", ["I", "II"], codes={"I": "1", "Il": "2"})[1]
    assert read("stage", ["I", "II"], codes={"I": "1", "II": "2", "III": "3"}) == (["1", "2"], "")
    assert "STOP" not in read("sex", ["1", "2"], codes={"male": "1", "female": "2"})[1]
    assert "STOP" not in read("basis_of_diagnosis", ["2"], codes={"2": "scan"})[1]
    assert "STOP" not in read("basis_of_diagnosis", ["2"], codes={"2": "death_certificate_notified"})[1]


def test_a_number_written_in_two_ways_is_one_group():
    assert read("stage", ["2", "2.0", " 2.00", "3.0", "2.5"]) == (["2", "2", "2", "3.0", "2.5"], "")
    meanings, said = read("stage", ["IIa", "IIA", "02", "2", "3"])
    assert meanings == ["IIa", "IIA", "02", "2", "3"]
    assert "differ only by letter case, spaces or leading zeros in 40 records" in said


def test_a_range_of_codes_is_read_as_its_first_with_a_warning():
    meanings, said = read("cause_of_death", ["C18-C20", "I20-25", "C50.9-Breast"])
    assert meanings == ["C18", "I20", "C509"]
    assert said.startswith('survival_inputs.incidence: column "cause_of_death" has a range of codes in 20 records')


def test_a_letter_that_may_mean_the_other_sex_is_named():
    assert '"H", "M", which are all read as male' in read("sex", ["H", "M"], codes={"H": "male"})[1]
    assert read("sex", ["H", "M"], codes={"H": "male", "M": "female"}) == (["male", "female"], "")
    assert read("sex", ["W", "M"], codes={"W": "female"}) == (["female", "male"], "")


@pytest.mark.parametrize(
    ("name", "text"),
    [("cause_of_death", "P0012345"), ("site", "C50 Jane Example"), ("basis_of_diagnosis", "Biopsy of Jane Example")],
)
def test_a_value_that_is_understood_by_a_part_of_it_is_not_shown_whole(name, text):
    column = Column(name, all_fields()[name])
    values = column.read([(text, 1, None), *((f"{text}{n}", 1, None) for n in range(4))])
    assert values[0].meaning
    assert column.shown(values) == []


def test_an_open_age_group_is_named():
    meanings, said = read("age", ["90+ years"])
    assert (meanings, 'open age group in 10 records: "90+ years"' in said) == (["90"], True)


@pytest.mark.parametrize("values", [[f"Surname{letter}" for letter in "abcde"], ["1950-05-20"], [*map(str, range(50))]])
def test_values_that_could_identify_someone_are_not_shown(values):
    said = read("record_status", dict.fromkeys(values, 1))[1]
    assert f"{len(values)} distinct not shown" in said
    assert '"record_status"' in said
    assert said.count('"') == 2
