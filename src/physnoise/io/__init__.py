"""Downloads, file readers, sheets and result tables."""
