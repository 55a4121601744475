"""Instances, results and errors. All validation happens here, once."""
