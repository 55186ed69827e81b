"""Version 1 of the ship modeller. It is kept only so that stored hulls still open."""
