"""Scripts for developers. `noxfile.py` runs them."""
