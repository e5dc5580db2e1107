"""A file for each format. Each lists its `FORMATS`, and loads its library only when it reads."""
