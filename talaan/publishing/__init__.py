"""Results to the site, documents and tables under `out/`."""
