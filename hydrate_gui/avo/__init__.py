"""The AVO workspace."""
