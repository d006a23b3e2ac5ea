"""The regulations as pure functions: no files, clock, templates or printing."""
