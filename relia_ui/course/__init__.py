"""The parts of the lab, the worked examples and practice."""
