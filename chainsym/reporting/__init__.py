"""Report: verdicts and derivations for terminals, documents and programs."""
