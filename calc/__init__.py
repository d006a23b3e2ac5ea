"""Every calculation. It is given records and dates, gives back rows, and touches nothing outside itself."""
