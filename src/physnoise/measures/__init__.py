"""Estimators: pure functions of arrays, importing only numerical libraries."""
