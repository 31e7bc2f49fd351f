"""`survival_regressions`: which models to fit, within each stratum of an analysis."""

from typing import Literal, Self

from pydantic import Field, model_validator

from cancer_survival.config.base import BreaksMonths, Column, Columns, Name, Section, refuse_repeats

ModelName = Literal["cox", "loss_to_follow_up", "excess_hazard", "hakulinen_tenkanen", "relative_mortality", "pocock"]
COX_MODELS = ("cox", "loss_to_follow_up")
INTERVAL_MODELS = ("excess_hazard", "hakulinen_tenkanen", "relative_mortality")
MODELS_OF_SETTING = {
    "ties": COX_MODELS,
    "stratify_by": COX_MODELS,
    "cause_specific": ("cox",),
    "breaks_months": INTERVAL_MODELS,
    "time_varying": INTERVAL_MODELS,
}

# Names of terms in the results.
ALL_TERMS = "all"
FOLLOW_UP = "follow_up"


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

    @property
    def needs_life_table(self) -> bool:
        return self.model not in COX_MODELS

    def breaks(self, horizon_months: float) -> list[float]:
        """The limits of the baseline's intervals in months, from 0 to the horizon; none for a model without them."""
        if self.model not in INTERVAL_MODELS:
            return []
        given = self.breaks_months or [0, 6, *range(12, int(horizon_months) + 1, 12)]
        return [months for months in given if months < horizon_months] + [horizon_months]

    def columns(self) -> dict[str, list[str]]:
        """The record columns that each of the settings names."""
        return {"covariates": self.covariates, "stratify_by": self.stratify_by}

    @model_validator(mode="after")
    def _check_model(self) -> Self:
        for setting, models in MODELS_OF_SETTING.items():
            default = Regression.model_fields[setting].get_default(call_default_factory=True)
            if self.model not in models and getattr(self, setting) != default:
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
        for column in set(self.continuous).intersection(self.reference):
            if not _is_number(self.reference[column]):
                raise ValueError(f'reference: "{column}" is continuous. Give it a number.')
        return self


def _is_number(text: str) -> bool:
    try:
        return abs(float(text)) < 1e100
    except ValueError:
        return False
