"""Timing again only what a move changes, by change propagation (Michel and Van Hentenryck 2000, Localizer).

The builder goes over all operations up to four times. Here each of those sweeps remembers, per operation, the state
in which it left its machine. An operation is timed again, by the builder's own code, only when something that it
depends on has changed. `retiming` is the way in.
"""
