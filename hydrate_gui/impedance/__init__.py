"""The Impedance workspace."""
