"""What each subcommand of `physnoise` does. Each returns its exit status."""
