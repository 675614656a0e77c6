"""Draws the engine's figures with pyqtgraph and turns mouse events into gestures."""
