"""Model: what the names of a document mean, and its statements with their scopes."""
