"""Training and scoring a generator."""
