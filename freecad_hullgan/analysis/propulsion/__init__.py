"""From resistance to the engine: propulsion factors, the propeller, and power."""
