"""Immutable umbrae, umbral polynomials and the formulas that rules write for their expectations."""
