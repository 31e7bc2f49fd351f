"""What to simulate."""

from datetime import date
from typing import Self

from pydantic import ConfigDict, Field, model_validator

from cancer_survival.config.base import Date, Section
from cancer_survival.simulation.sites import CODES


class Scenario(Section):
    """The same scenario always gives the same registry. Rates are per person-year."""

    model_config = ConfigDict(defer_build=False)  # or its signature would be empty until its first use

    patients: int = Field(default=10_000, ge=1, description="Patients in each replicate.")
    seed: int = Field(default=1, ge=0, description="Seed of the random numbers.")
    replicates: int = Field(default=1, ge=1, description="Independent registries, told apart by a column.")
    sites: int = Field(default=4, ge=1, le=len(CODES), description="Cancer sites.")
    stages: int = Field(default=4, ge=1, le=9, description="Stages; each doubles the excess hazard.")
    regions: int = Field(default=3, ge=1, le=20, description="Regions.")
    life_table_by_region: bool = Field(default=False, description="Give each region its own background mortality.")
    first_year: int = Field(default=2005, ge=1950, le=2099, description="First year of diagnosis.")
    last_year: int = Field(default=2019, le=2099, description="Last year of diagnosis.")
    closing_date: Date | None = Field(default=None, description="End of follow-up; by default that of the last year.")
    excess: bool = Field(default=True, description="Let the cancers kill.")
    excess_depends_on_age: bool = Field(default=True, description="Let the excess hazard rise with age at diagnosis.")
    emigration_rate: float = Field(default=0, ge=0, description="Rate of emigration.")
    loss_rate: float = Field(default=0, ge=0, description="Rate of loss to follow-up.")
    loss_depends_on_stage: bool = Field(default=False, description="Double the rate of loss with each stage.")
    causes: bool = Field(default=True, description="Record causes of death.")
    unknown_cause_share: float = Field(default=0, ge=0, le=1, description="Share of the causes that are left blank.")
    second_primary_share: float = Field(default=0, ge=0, le=1, description="Share due a second tumour, if they live.")
    bad_record_share: float = Field(default=0, ge=0, le=1, description="Records to be excluded, per patient.")
    non_patient_deaths: float = Field(default=0, ge=0, le=10, description="Deaths of other people, per patient.")

    @property
    def closing(self) -> date:
        return self.closing_date or date(self.last_year, 12, 31)

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.last_year < self.first_year:
            raise ValueError("last_year comes before first_year. Correct one of them.")
        if self.closing < date(self.last_year, 12, 31):
            raise ValueError("closing_date comes before the end of last_year. Correct one of them.")
        return self
