"""Reads registry files, and decides what their columns, codes and dates mean."""
