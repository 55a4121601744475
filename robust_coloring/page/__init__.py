"""A local page for planners. Like the command line, it is a way in to what the applications declare."""
