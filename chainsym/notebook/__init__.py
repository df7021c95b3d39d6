"""What a notebook needs to show a paper, check it as it goes, and set exercises."""
