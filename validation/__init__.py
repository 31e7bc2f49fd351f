"""The evidence in docs/validation.md: published tables, peers in R, and simulated registries with a known truth."""
