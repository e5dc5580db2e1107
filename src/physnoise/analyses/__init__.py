"""A folder for each analysis. Its `__init__.py` declares it, and `catalog` finds it."""
