"""Groups of properties that several features share."""
