"""A quick, rough plan of whole orders, for deep product structures.

There an order has dozens of operations, and no move of a few of them can let it pass another. A sketch has two numbers
per order instead. It knows nothing of tanks, magazines, pins, batches or the price of hours, so it yields only a
start, which the builder times anew. `walk` is the way in.
"""
