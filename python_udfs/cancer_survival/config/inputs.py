"""`survival_inputs`: where the registry's tables are, and how to read them."""

from typing import Any

Inputs = dict[str, dict[str, Any]]
