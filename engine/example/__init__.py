"""A synthetic Cascadia-like survey, made from a seed by the product's own forward models."""
