"""What each analysis does with one recording: series in, rows of the feature table out."""
