"""Continuous-time Markov chains, for blocks that depend on one another.

`chain` holds a chain and solves it, `groups` builds the chain of a group with shared crews, standby, load sharing
or a common cause, and `first_passage` turns a chain into the lifetime that ends when it first goes down.
"""
