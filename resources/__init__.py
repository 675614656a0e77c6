"""Icons, curve aliases and presets."""
