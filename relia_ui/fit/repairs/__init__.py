"""The Fit page for a repair history, and its report."""
