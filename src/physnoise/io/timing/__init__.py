"""From the intervals, stamps and counters of a file to the times of its beats and samples."""
