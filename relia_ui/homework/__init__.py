"""Homework: a set of practice problems as a Moodle file, a Canvas package, or printed sheets with a key."""
