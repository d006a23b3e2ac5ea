"""A distribution utility's pass-through rates and their true-up, under ERC Resolution 14 s.2022."""
