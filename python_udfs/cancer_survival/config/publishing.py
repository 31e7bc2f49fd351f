"""`survival_publishing`: what `cancer-survival refresh` suppresses, where it publishes, and when it holds back."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from cancer_survival.config.base import Count, Number, Section, Share, as_list


class Guard(Section):
    maximum_change: Number = 0.05
    maximum_standard_errors: Number = 3
    maximum_fall: Share = 0.05
    minimum_at_risk: Count = 30


class Publishing(Section):
    minimum_cases: Count = 10
    minimum_count: Count = 5
    minimum_at_risk: Count = 5
    headline_years: Annotated[list[Number], BeforeValidator(as_list), Field(max_length=100)] = [1, 5]
    excel: bool = False
    postgres_schema: Annotated[str, Field(min_length=1, max_length=63)] | None = None
    guard: Guard = Guard()
