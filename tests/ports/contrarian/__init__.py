"""A faithful Swimmer client that can differ from ours in every way allowed.

It is written from the specification and the rulings, and shares no code with core/. sides.py lists
its switches.
"""
