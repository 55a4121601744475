"""Several colorings of one instance at once, in which the same pairs meet again as little as possible."""
