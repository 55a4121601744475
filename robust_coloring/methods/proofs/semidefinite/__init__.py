"""The semidefinite bound, and branching on it. README.md derives it."""
