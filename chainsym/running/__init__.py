"""Run: the audits of documents, from the cache, side by side, on a cluster, or at every save."""
