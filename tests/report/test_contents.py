"""The parts of the report that need no browser."""

from typing import get_args

import pytest

from cancer_survival.config.analyses import Approach
from cancer_survival.config.regressions import ModelName
from cancer_survival.config.settings import read_settings
from cancer_survival.config.standards import BUILT_IN
from cancer_survival.report import times
from cancer_survival.report.methods import methods_paragraphs
from cancer_survival.report.words import WORDS

MONTHLY = list(range(1, 61))


def paragraph(analysis, methods=("kaplan_meier",), **variables):
    inputs = {"incidence": {"file": "a.csv"}, "deaths": {"file": "b.csv"}}
    given = {"closing_date": "2012-12-31", "inputs": inputs, "analyses": [{"name": "a", **analysis}], **variables}
    settings = read_settings({f"survival_{name}": value for name, value in given.items()})
    public = settings.model_dump(mode="json")
    described = public["analyses"][0] | {"is_filtered": "where" in analysis}
    return " ".join(methods_paragraphs(public, described, methods, settings.analyses[0].breaks[1:]).values())


def test_the_methods_follow_the_settings():
    analysis = {
        "where": "stage = '1'",
        "by": ["site_group", "sex"],
        "ages": [15, 99],
        "diagnosed": ["2000-01-01", "2012-06-30"],
        "approach": "period",
        "period": ["2008-01-01", "2012-12-31"],
        "breaks_months": [0, 6, 12, 36],
        "standard": "icss2",
        "confidence_level": 0.9,
    }
    regressions = [{"name": "r", "analysis": "a", "model": "cox", "covariates": ["age_group"], "ties": "efron"}]
    text = paragraph(analysis, ["pohar_perme", "ederer2"], follow_up="active", regressions=regressions)
    for words in [
        "aged 15 to 99 years",
        "between 1 January 2000 and 30 June 2012 who met [describe",
        "grouped by site and sex",
        "closing date, 31 December 2012. It was active",
        "the period approach, which uses only the follow-up that falls in 2008-2012.",
        "up to 3 years after diagnosis, in intervals ending at 6, 12 and 36 months.",
        "Net survival was estimated by the Pohar Perme estimator.",
        "Relative survival was estimated by the Ederer II method.",
        "to International Cancer Survival Standard 2",
        "90% confidence intervals",
        "Cox proportional hazards model, with terms for age group, with Efron's method for ties.",
    ]:
        assert words in text


def test_the_methods_claim_nothing_that_was_not_done():
    text = paragraph({"approach": "semi_complete", "minimum_follow_up_years": 1.5})
    assert "at least 18 months before the closing date" in text
    assert "in intervals of 1 month." in text
    for words in ("life table", "standardised", "Net survival", "Cause-specific", "[", "model", "log-rank"):
        assert words not in text


@pytest.mark.parametrize(
    ("topic", "codes"), [("approaches", get_args(Approach)), ("models", get_args(ModelName)), ("standards", BUILT_IN)]
)
def test_every_choice_has_its_words(topic, codes):
    assert set(WORDS[topic]) == set(codes)


def test_only_large_analyses_are_thinned():
    curves = [5000 * 27, 10 * 27]
    assert times.thin([MONTHLY, MONTHLY], curves) == [list(range(3, 61, 3)), MONTHLY]
    assert times.thin([MONTHLY], [20_000 * 27]) == [[12, 24, 36, 48, 60]]
    assert times.thin([[1, 2, 5, 7, 12, 13, 14]], [10**6]) == [[5, 12, 14]]


@pytest.mark.parametrize(
    ("breaks", "expected"), [([12, 60, 120], [12, 60]), ([6, 12, 36], [12, 36]), ([5, 30], [30]), ([12], [12])]
)
def test_the_horizon_stands_in_for_a_missing_headline(breaks, expected):
    assert times.headline_months(breaks, [1, 5]) == expected
