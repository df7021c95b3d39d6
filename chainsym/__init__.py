"""Does what is printed follow?"""
