"""Methods that turn a session's data and settings into results."""
