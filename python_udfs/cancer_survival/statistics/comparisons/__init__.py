"""Tests and contrasts between groups (Estève 1994, "Methods of comparison")."""
