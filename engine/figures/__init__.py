"""Plots and tables described as plain values, which the window and the exporters both draw."""
