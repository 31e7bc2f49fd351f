"""Simulated cancer registries whose true net survival is known."""

from cancer_survival.simulation.files import write_registry
from cancer_survival.simulation.registry import Registry, simulate
from cancer_survival.simulation.scenario import Scenario
from cancer_survival.simulation.truth import true_net_survival

__all__ = ["Registry", "Scenario", "simulate", "true_net_survival", "write_registry"]
