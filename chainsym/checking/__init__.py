"""Check: compare what was derived with what is printed, and give a verdict."""
