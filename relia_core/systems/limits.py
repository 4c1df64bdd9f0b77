"""The size and work limits past which a model is refused. docs/limits.md lists them for users.

Exact system reliability can take exponential time, so these limits turn a calculation that would run for
hours, or exhaust the memory, into a prompt message. Each bounds one part of the work. The loops that count
against them also call `budget.checkpoint`, by which a server bounds all the parts of a request together.
"""

MOST_CHARACTERS = 2_000_000
MOST_BLOCKS = 20_000  # after copying
MOST_USES = 200_000  # groups, their members and the links of networks, after copying
MOST_NESTING = 100  # groups inside groups
MOST_OPEN_JUNCTIONS = 16  # across a network; a set of junctions is held in the bits of one uint16
MOST_STATES = 2_000_000  # in all the decision diagrams of a model
MOST_STEPS = 600_000  # to combine shared blocks, or to find the minimal sets of a diagram
MOST_PAIRS = 8_000_000  # of nodes, to combine shared blocks in whole arrays: each costs a tenth of a step
MOST_SET_PAIRS = 20_000_000  # of nodes, to find the minimal sets of a diagram in whole arrays
MOST_SETS = 100_000  # minimal cut or path sets in a list
MOST_SET_ENTRIES = 2_000_000  # names in all those sets
MOST_COPIES = 1000  # tried in solving for a target
MOST_SPARES = 100  # in all the unlike standby groups of a model
MOST_STRETCHES = 200  # intervals that their convolutions integrate over: one for each smooth spare
MOST_PANELS = 200  # Chebyshev panels tried in tabulating one smooth stretch of a density
MOST_DEPENDENT = 200  # blocks in a group with shared crews, load sharing or a common cause
MOST_GROUP_STATES = 500  # in the Markov chain of one group
MOST_JOINT_STATES = (
    3000  # in the chain of a redundant subsystem, for the mean time to first failure with repair
)
MOST_JOINT_WORK = 1_000_000  # transitions, in building all those chains
MOST_STATES_OVER_TIME = 1200  # in such a chain that is followed over time; the cubes of several are added
MOST_RENEWALS = 100  # different repairable blocks that are not exponential, for the availability over time
MOST_RENEWAL_PANELS = 2500  # tried in solving the renewal equation of one of them
MOST_RENEWAL_WORK = 10_000  # such panels in a model


class TooMuchWork(Exception):
    """A work limit has been passed. A caller that knows the place in the model turns this into a `ModelError`."""
