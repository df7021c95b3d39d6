"""Infer: which statements of a document follow from which, and which are slips.

`supports` lists the sets of earlier `facts` that could give a statement, `attempts` tries each in
floating point, and `showing` has what passes proved. `examples` recomputes numbers. For what is not
shown, `conflicts` finds the near misses, the `witnesses` testify, and `weighing` decides.
"""
