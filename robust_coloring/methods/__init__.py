"""The ways to solve an instance, and `solve`, which chooses among them."""
