"""Standard heart rate variability (Task Force 1996, Circulation 93:1043)."""
