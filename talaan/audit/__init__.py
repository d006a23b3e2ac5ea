"""Closing the books, and proving afterwards that they are as they were closed."""
