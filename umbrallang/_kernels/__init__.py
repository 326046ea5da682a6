"""Partition sums and power series on scalars. Nothing here knows of umbrae.

Every sequence is a list that starts at order 0.
"""
