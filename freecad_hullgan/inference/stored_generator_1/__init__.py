"""The generator of version 1. It is kept only so that stored hulls and models still open."""
