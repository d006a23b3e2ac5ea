"""BagIt 1.0 bags (RFC 8493) in a zip: the form of FIT SOA packets and of audit bundles."""
