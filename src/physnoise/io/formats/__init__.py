"""One reader for each kind of file. `io.readers` chooses among them."""
