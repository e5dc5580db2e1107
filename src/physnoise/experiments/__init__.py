"""Experiments on synthetic series: each maps its sizes and a random generator to tables."""
