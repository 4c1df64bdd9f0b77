"""The charts of a fit, as plain data."""
