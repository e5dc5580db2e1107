"""The single-file HTML report, and the sections that rules contribute to it."""
