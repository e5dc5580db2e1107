"""The inverse-Gaussian point-process model of heartbeats, and the features that follow from it."""
