"""Finding the hull among a file's triangles, and how it lies."""
