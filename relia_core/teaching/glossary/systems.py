"""The terms for systems of components."""

from relia_core.teaching.glossary.term import Term

SYSTEMS = (
    Term(
        "Reliability block diagram",
        "reliability block diagram, block diagram, RBD",
        "A reliability block diagram draws each component as a block. The system works while some path of "
        "working blocks joins its two ends.",
    ),
    Term(
        "Mission time",
        "mission time",
        "The mission time is the length of time for which the system must work.",
        "t",
    ),
    Term(
        "Series",
        "in series, series system, Series",
        "Blocks are in series if all of them must work. Their reliabilities multiply.",
    ),
    Term(
        "Parallel (active redundancy)",
        "in parallel, active redundancy, redundancy, parallel",
        "Blocks are in parallel if they all run and any one of them is enough. Their unreliabilities multiply.",
    ),
    Term(
        "k-out-of-n",
        "k-out-of-n, 2-out-of-3",
        "A k-out-of-n group works while at least k of its n blocks work.",
    ),
    Term(
        "Standby",
        "standby, cold spare",
        "In standby, a spare waits until the running unit fails, and is then switched in. A cold spare cannot "
        "fail while it waits.",
    ),
    Term(
        "Warm standby (dormancy)",
        "warm standby, warm spare, dormancy, warm",
        "In warm standby, a spare ages while it waits, but more slowly than when it runs. The dormancy is that "
        "speed as a fraction: 0 is cold and 1 is hot.",
    ),
    Term(
        "Bridge",
        "bridge",
        "A bridge is two parallel paths with a block that links their middles. It cannot be broken down into "
        "series and parallel groups.",
    ),
    Term(
        "Mirrored block",
        "mirrored block",
        "A mirrored block is one component that is drawn in more than one place. If it fails, it fails in all of them.",
    ),
    Term(
        "Minimal cut set",
        "minimal cut set, cut set, cut and path set",
        "A minimal cut set is a group of blocks whose joint failure stops the system, and from which none can be "
        "left out.",
    ),
    Term(
        "Minimal path set",
        "minimal path set, path set",
        "A minimal path set is a group of blocks that is enough to keep the system working, and from which none "
        "can be left out.",
    ),
    Term(
        "Single point of failure",
        "single point of failure, single points of failure",
        "A single point of failure is a block whose failure alone stops the system.",
    ),
    Term(
        "Birnbaum importance",
        "Birnbaum",
        "The Birnbaum importance of a block is the system's reliability when that block works, less its "
        "reliability when that block has failed.",
    ),
    Term(
        "Criticality importance",
        "criticality",
        "The criticality importance of a block is the probability, given that the system has failed, that this "
        "block has failed and repairing it alone would restore the system.",
    ),
    Term(
        "Fussell-Vesely importance",
        "Fussell-Vesely",
        "The Fussell-Vesely importance of a block is the probability, given that the system has failed, that a "
        "minimal cut set with this block in it has failed.",
    ),
    Term(
        "Improvement potential",
        "improvement potential",
        "The improvement potential of a block is how much the system's reliability would rise if that block "
        "never failed.",
    ),
    Term(
        "Risk achievement worth",
        "risk achievement worth, RAW",
        "The risk achievement worth of a block is the factor by which the system's unreliability rises if that "
        "block has failed.",
    ),
    Term(
        "Risk reduction worth",
        "risk reduction worth, RRW",
        "The risk reduction worth of a block is the factor by which the system's unreliability falls if that "
        "block never fails.",
    ),
    Term(
        "Binary decision diagram",
        "binary decision diagram, BDD",
        "A binary decision diagram asks of each block in turn whether it works. It gives the exact reliability "
        "of any structure, bridges and mirrored blocks included.",
    ),
    Term(
        "Availability",
        "steady-state availability, availability",
        "Availability is the probability that a repaired system is up. In the steady state it is the fraction of the "
        "time that the system is up, which for one block is MTTF / (MTTF + MTTR). Reliability asks more: no failure "
        "at all so far.",
        "A",
    ),
    Term(
        "Unavailability",
        "unavailability",
        "Unavailability is the probability that a repaired system is down, which is 1 less the availability.",
        "U",
        "Q, q",
    ),
    Term(
        "Point availability",
        "point availability",
        "The point availability is the probability that a system which was new at time 0 is up at time t, whether or "
        "not it has been repaired in between.",
        "A(t)",
    ),
    Term(
        "Interval availability",
        "interval availability, mission availability",
        "The interval availability is the fraction of a mission for which the system is expected to be up. It is the "
        "mean of the point availability over the mission.",
    ),
    Term(
        "Mean time to repair (MTTR)",
        "mean time to repair, MTTR",
        "The mean time to repair is the average time from the start of a block's repair until it works again. Its "
        "reciprocal is the repair rate μ.",
        "MTTR",
    ),
    Term(
        "MTTF without repair",
        "MTTF without repair, MTTF with no repair",
        "A system's MTTF without repair is its mean life if every block that fails stays failed. It is the area under "
        "the reliability curve.",
    ),
    Term(
        "Mean time to first failure (MTTF with repair)",
        "mean time to first failure, time to first failure, MTTF with repair, MTTFF",
        "The mean time to first failure is how long a new system runs, on average, while its failed blocks are "
        "repaired. With redundancy it can be far longer than the MTTF without repair, since a block is usually back "
        "before its partner fails.",
        "",
        "MTTFF",
    ),
    Term(
        "Mean up time (MUT)",
        "mean up time, MUT",
        "The mean up time is the average time from the end of one outage to the start of the next, in the long run. "
        "It differs from the mean time to first failure because a system that has just been restored may still have "
        "blocks under repair.",
        "MUT",
    ),
    Term(
        "Mean down time (MDT)",
        "mean down time, MDT",
        "The mean down time is the average length of an outage of the whole system. For blocks in parallel it is "
        "shorter than one block's repair time, if they are repaired at the same time.",
        "MDT",
    ),
    Term(
        "Failure frequency",
        "failure frequency",
        "The failure frequency is the number of system failures in unit time, in the long run. Its reciprocal is the "
        "mean time between failures.",
        "f",
        "ω, w, ν",
    ),
    Term(
        "Repair crew",
        "repair crew, shared crew",
        "A repair crew mends one block at a time. If more blocks have failed than there are crews, the rest wait.",
    ),
    Term(
        "Common-cause failure (beta factor)",
        "common-cause failure, common cause, beta factor, beta-factor model",
        "A common cause, such as a flood or a shared design fault, fails all the redundant blocks at once. In the "
        "beta-factor model it accounts for a fraction β of each block's failure rate.",
        "β",
    ),
    Term(
        "Load sharing",
        "load sharing, load-sharing",
        "Under load sharing, the blocks that still work take over the load of those that have failed, and so fail "
        "faster.",
    ),
    Term(
        "Markov model",
        "Markov model, Markov chain, state diagram",
        "A Markov model lists the states that a group can be in, and the constant rates at which it moves between "
        "them. It is needed when blocks depend on one another, as through a shared crew.",
    ),
    Term(
        "Balance equations",
        "balance equation",
        "The balance equations say that in the steady state of a Markov model, the flow of probability out of each "
        "state equals the flow into it.",
    ),
    Term(
        "Kolmogorov's equations",
        "Kolmogorov's equations, Kolmogorov equations",
        "Kolmogorov's equations say how the state probabilities of a Markov model change over time: each by the flow "
        "into its state, less the flow out.",
    ),
)
