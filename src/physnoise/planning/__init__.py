"""What the workflow needs before any job: the checked config, its studies, code hashes."""
