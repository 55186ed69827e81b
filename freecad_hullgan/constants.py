"""Physical constants, and other units in SI."""

FOOT = 0.3048  # m
GRAVITY = 9.80665  # m/s²
KNOT = 1852 / 3600  # m/s
TONNE = 1000.0  # kg
