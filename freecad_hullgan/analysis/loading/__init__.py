"""A ship as she is loaded: weights and tanks, equilibrium, and the weather criterion."""
