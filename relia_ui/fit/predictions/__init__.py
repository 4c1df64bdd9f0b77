"""The decisions that follow from a fit: each is worked out once, for the page, the report and the command line."""
