"""A synthetic Cascadia-like survey, made by our own forward models from a seed."""
