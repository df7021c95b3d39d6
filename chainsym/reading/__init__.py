"""Users' text and files, read without evaluating them."""
