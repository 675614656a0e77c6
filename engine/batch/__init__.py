"""The headless command, hydrate-batch."""
