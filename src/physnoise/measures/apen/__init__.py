"""Approximate entropy at every radius of a grid. `profile` picks the fastest way to count."""
