"""Systems with known noise, and the simulated cohort."""
