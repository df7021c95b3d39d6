"""Kernels: derived formulas as fast numeric functions and as exported code."""
