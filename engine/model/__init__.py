"""Immutable values: what a session holds."""
