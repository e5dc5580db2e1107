"""Tables of numbers in text: how they are laid out, and what an unknown one holds."""
