"""YAML, CSV and XLSX to records that remember their file and line."""
