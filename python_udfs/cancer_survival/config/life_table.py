"""`survival_inputs.life_table`: the general population's mortality."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from cancer_survival.config.base import Column, Columns, Number
from cancer_survival.config.sources import Source


class LifeTable(Source):
    keys: Columns = Field(default_factory=list)
    only: dict[Column, str] = {}
    scale: Annotated[Number, Field(ge=1)] = 1
    subtract_cancer_mortality: bool = False

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        for key in {"sex", "age", "year", "patient_id", "tumour_id"}.intersection(self.keys):
            raise ValueError(f'keys lists groups other than sex, age and year, such as region. Remove "{key}".')
        return self
