"""The kinds of evidence for a slip, one to a file. `weighing` says what they add up to."""
