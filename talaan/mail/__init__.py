"""Sending closed documents: encrypted, once, with a record."""
