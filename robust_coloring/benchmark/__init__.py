"""The families of the paper, and running many solves side by side."""
