"""A planning board: every operation has its own start, and a move pushes aside only what is in its way.

The builder derives all times from a sequence, so one change can reach the end of the plan. Here a gap absorbs it after
a few operations. Times and overtime are then no longer the best for the sequence, and have to be annealed with it.
The board's rules are a little stricter than the factory's, so that the builder can time its plan just as it stands.
`loading`, `zones` and `walk` are the ways in.
"""
