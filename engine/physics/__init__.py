"""Pure array functions in SI units, one model to a file."""
