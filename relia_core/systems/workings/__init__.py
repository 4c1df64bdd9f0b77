"""The calculation of a system's reliability or availability, written out stage by stage as if by hand."""
