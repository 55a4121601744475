"""The command line: arguments, progress, printing and exit status."""
