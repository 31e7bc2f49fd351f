"""`survival_inputs`: where the registry's tables are, and how to read them."""

from typing import Self

from pydantic import model_validator

from cancer_survival.config.base import Section
from cancer_survival.config.life_table import LifeTable
from cancer_survival.config.sources import RecordSource


class Inputs(Section):
    incidence: RecordSource
    deaths: RecordSource | None = None
    contacts: RecordSource | None = None
    life_table: LifeTable | None = None

    @model_validator(mode="after")
    def _check_layouts(self) -> Self:
        if any(source and source.layout for source in (self.deaths, self.contacts)):
            raise ValueError("a layout describes the incidence table only. Give the others `columns` and `codes`.")
        return self
