"""Likelihoods, and the code that fits and tests them."""
