"""Is a series regular or chaotic? The 0-1 test, and the exponent of its noise-free skeleton."""
