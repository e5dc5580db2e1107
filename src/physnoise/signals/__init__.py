"""From recorded signals to the series that the measures take."""
