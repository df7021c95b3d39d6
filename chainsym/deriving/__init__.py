"""Derive: premises, and the recorded steps that SymPy computes from them."""
