"""The Logs workspace."""
