"""Accelerated tests on the Fit page, in its report and in its exported Python."""
