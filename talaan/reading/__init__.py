"""Turns the files of a workspace into typed records. Each record knows where it was written."""
