"""The Renewable Energy Market. A bare clause number in this package is one of the REM Rules."""
