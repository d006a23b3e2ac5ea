"""TransCo's side: a submitted statement held against its own sources."""
