"""`survival_regressions`: which models to fit, within each stratum of an analysis."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from cancer_survival.config.base import (
    DAYS_A_MONTH,
    MAX_YEARS,
    BreaksMonths,
    Column,
    Columns,
    Name,
    Number,
    Section,
    as_list,
    refuse_repeats,
)

ModelName = Literal[
    "cox",
    "loss_to_follow_up",
    "excess_hazard",
    "hakulinen_tenkanen",
    "relative_mortality",
    "pocock",
    "spline_excess_hazard",
]
Extrapolation = Literal["constant", "none", "spline"]
SMOOTH_MODEL = "spline_excess_hazard"
COX_MODELS = ("cox", "loss_to_follow_up")
INTERVAL_MODELS = ("excess_hazard", "hakulinen_tenkanen", "relative_mortality")
MODELS_OF_SETTING = {
    "ties": COX_MODELS,
    "stratify_by": COX_MODELS,
    "cause_specific": ("cox",),
    "breaks_months": INTERVAL_MODELS,
    "time_varying": (*INTERVAL_MODELS, SMOOTH_MODEL),
    **dict.fromkeys(
        ("time_knots_months", "varying_knots_months", "splines", "predict", "extrapolation"), (SMOOTH_MODEL,)
    ),
}

# Names of terms in the results.
ALL_TERMS = "all"
FOLLOW_UP = "follow_up"

AGES = ("age", "exact_age")
AGE_DEGREES_OF_FREEDOM = 3
MAX_KNOTS = 12

# A step of a smooth model lasts at most these shares of the time since diagnosis, and of the horizon.
STEP_GROWTH = 0.15
LONGEST_STEP = 0.05


def _increasing(knots: list[float]) -> list[float]:
    if not 2 <= len(knots) <= MAX_KNOTS or sorted(set(knots)) != knots:
        raise ValueError(f"give 2 to {MAX_KNOTS} knots, in increasing order.")
    return knots


def _knots_or_degrees(given: Any) -> Any:
    if isinstance(given, list | tuple) and all(_is_number(str(knot)) for knot in given):
        return _increasing([float(knot) for knot in given])
    if str(given) not in map(str, range(1, MAX_KNOTS)):
        raise ValueError(f"give knots, as in [40, 60, 75, 90], or 1 to {MAX_KNOTS - 1} degrees of freedom.")
    return given


TimeKnots = Annotated[list[Annotated[Number, Field(gt=0, le=12 * MAX_YEARS)]], AfterValidator(_increasing)]
Knots = Annotated[int | list[float], BeforeValidator(_knots_or_degrees)]


class Regression(Section):
    name: Name
    analysis: Name
    model: ModelName
    covariates: Columns = Field(default_factory=list)
    continuous: Columns = Field(default_factory=list)
    reference: dict[Column, Name] = Field(default_factory=dict)
    interactions: list[Columns] = Field(default_factory=list, max_length=20)
    ties: Literal["breslow", "efron"] = "breslow"
    stratify_by: Columns = Field(default_factory=list)
    cause_specific: bool = False
    breaks_months: BreaksMonths | None = None
    time_varying: Columns = Field(default_factory=list)
    time_knots_months: TimeKnots | None = None
    varying_knots_months: TimeKnots | None = None
    splines: dict[Column, Knots] = Field(default_factory=dict, validate_default=True)
    predict: Annotated[list[dict[Column, Name]], BeforeValidator(as_list)] = Field(default_factory=list, max_length=100)
    extrapolation: Extrapolation = "constant"

    @property
    def is_smooth(self) -> bool:
        return self.model == SMOOTH_MODEL

    @property
    def numeric(self) -> list[str]:
        return [*self.continuous, *self.splines]

    @property
    def needs_life_table(self) -> bool:
        return self.model not in COX_MODELS

    def breaks(self, horizon_months: float) -> list[float]:
        """The limits of the baseline's intervals in months, from 0 to the horizon; none for a model without them."""
        if self.model not in INTERVAL_MODELS:
            return []
        given = self.breaks_months or [0, 6, *range(12, int(horizon_months) + 1, 12)]
        return [months for months in given if months < horizon_months] + [horizon_months]

    def step_days(self, horizon_months: float) -> list[float]:
        """The limits of a smooth model's steps: single days at first, when the hazard changes fastest."""
        if not self.is_smooth:
            return []
        horizon, days = DAYS_A_MONTH * horizon_months, [0.0, 0.5]
        while days[-1] < horizon:
            days.append(math.floor(days[-1] + max(1, min(STEP_GROWTH * days[-1], LONGEST_STEP * horizon))))
        return [*days[:-1], horizon]

    def columns(self) -> dict[str, list[str]]:
        """The record columns that each of the settings names."""
        return {"covariates": self.covariates, "stratify_by": self.stratify_by}

    @field_validator("splines")
    @classmethod
    def _smooth_ages(cls, splines: dict[str, Any], info: ValidationInfo) -> dict[str, Any]:
        """In a smooth model, age is a spline unless the user says otherwise."""
        if info.data.get("model") != SMOOTH_MODEL:
            return splines
        covariates, linear = info.data.get("covariates", []), info.data.get("continuous", [])
        return {age: AGE_DEGREES_OF_FREEDOM for age in AGES if age in covariates and age not in linear} | splines

    @model_validator(mode="after")
    def _check_model(self) -> Self:
        for setting, models in MODELS_OF_SETTING.items():
            declared = Regression.model_fields[setting]
            if self.model not in models and getattr(self, setting) != declared.get_default(call_default_factory=True):
                raise ValueError(f"{setting} applies only to these models: {', '.join(models)}. Remove it.")
        if self.model in COX_MODELS and not self.covariates:
            raise ValueError("this model needs covariates, such as covariates: [sex, stage].")
        return self

    @model_validator(mode="after")
    def _check_covariates(self) -> Self:
        for column in {ALL_TERMS, FOLLOW_UP}.intersection(self.covariates):
            raise ValueError(f'covariates: "{column}" is also a term of the results. Rename it with `columns`.')
        for column in set(self.covariates).intersection(self.stratify_by):
            raise ValueError(f'"{column}" is in both covariates and stratify_by. Keep it in one.')
        named = {
            "continuous": self.continuous,
            "reference": list(self.reference),
            "interactions": [column for interaction in self.interactions for column in interaction],
            "time_varying": self.time_varying,
            "splines": list(self.splines),
            "predict": [column for case in self.predict for column in case],
        }
        for setting, columns in named.items():
            for column in set(columns).difference(self.covariates):
                raise ValueError(f'{setting}: "{column}" is not one of the covariates. Add it to them.')
        return self

    @model_validator(mode="after")
    def _check_terms(self) -> Self:
        if any(len(interaction) != 2 for interaction in self.interactions):
            raise ValueError("an interaction is a pair of covariates, as in interactions: [[sex, stage]].")
        refuse_repeats((":".join(sorted(interaction)) for interaction in self.interactions), "the interaction")
        for setting, values in [("reference", self.reference), *(("predict", case) for case in self.predict)]:
            for column in set(self.numeric).intersection(values):
                if not _is_number(values[column]):
                    raise ValueError(f'{setting}: "{column}" is continuous. Give it a number.')
        for column in set(self.continuous).intersection(self.splines):
            raise ValueError(f'"{column}" is in both continuous, for a straight line, and splines. Keep it in one.')
        if self.varying_knots_months and not self.time_varying:
            raise ValueError("varying_knots_months needs time_varying, such as time_varying: [stage].")
        return self


def _is_number(text: str) -> bool:
    try:
        return abs(float(text)) < 1e100
    except ValueError:
        return False
