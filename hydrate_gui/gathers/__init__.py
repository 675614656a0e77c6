"""The Gathers workspace."""
