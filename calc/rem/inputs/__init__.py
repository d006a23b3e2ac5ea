"""The market's input files, as declared records."""
