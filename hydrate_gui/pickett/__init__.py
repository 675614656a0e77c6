"""The Pickett plot."""
