"""The Assessment workspace: the joint estimate, what it depends on, and gas in place."""
