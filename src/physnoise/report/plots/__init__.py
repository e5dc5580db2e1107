"""The plots that several analyses share."""
