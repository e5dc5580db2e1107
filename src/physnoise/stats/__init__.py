"""Surrogates, group tests and claims."""
