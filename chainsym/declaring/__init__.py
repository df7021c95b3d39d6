"""Declare: symbols and constants, with their units, meanings and ranges."""
