"""Conventions that every measure of heartbeats shares."""

LF, HF = (0.04, 0.15), (0.15, 0.4)  # Hz (Task Force 1996, Circulation 93:1043)
GAP = 3.0  # seconds: a longer interval is lost signal rather than a heartbeat
HRV_UNITS = {"mean_rr": "s", "sdnn": "s", "rmssd": "s", "lf": "s²", "hf": "s²"}
PULSE = "pulse intervals"  # the label of whatever was timed by a pulse wave, not by an ECG
