"""Samplers, optimisers and posterior summaries."""
