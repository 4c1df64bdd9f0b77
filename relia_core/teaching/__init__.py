"""The course as data: explorations, experiments, worked examples and practice problems."""
