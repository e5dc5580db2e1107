"""The page on which a person checks beats, and the local server behind it."""
