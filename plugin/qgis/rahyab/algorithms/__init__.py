"""One file for each algorithm, on the base classes in base.py and planning.py."""
