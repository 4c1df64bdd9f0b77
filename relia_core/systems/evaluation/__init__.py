"""The exact calculation of a system's reliability.

`modules` splits a structure into independent modules and chooses a gate for each: series or parallel
(`gates`), k-out-of-n (`k_of_n`), or a binary decision diagram (`bdd`, `layered_bdd` and `network_bdd`). The
result is a `plan`, which `block_lifetime` evaluates at any times.

A module that shares blocks goes to `shared_blocks`. If it is large, `rewriting` simplifies its `formula`, and
`order_race` builds its diagram in several `variable_orders` at once, in `bdd_arrays`. `inner_groups` gives the
reliabilities of the groups inside such a module.

Every probability is carried as a cumulative hazard, H = -ln R, because both R = exp(-H) and F = 1 - exp(-H)
can be recovered from it with all their digits. A variable called `cum_hazard` holds such an H.
"""
