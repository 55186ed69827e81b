"""B-spline surfaces: the body-plan grid, lofts, and the stern's modes."""
