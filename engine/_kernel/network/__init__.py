"""A search over machine sequences in which each sequence has its cheapest times, where waiting has a price.

Those times solve a linear program whose dual is a flow of least cost, as in Bürgy and Bülbül (2018). The flow is kept
from move to move, and read as forces: a price pulls its operation one way in time, and work that touches other work
passes the pull on. Times are the cheapest when no operation is left with any pull.
"""
