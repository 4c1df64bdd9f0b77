"""The availability of a system whose blocks are repaired.

`components` splits a system into blocks and Markov groups that fail and are repaired independently. The system is
then up with the probability that the usual gates give when each component's availability takes the place of its
reliability, which `availability` calculates. `renewal` follows a block that is not exponential over time, and
`first_failure` and `joint_chain` find the time to the system's first failure while repairs go on.
"""
