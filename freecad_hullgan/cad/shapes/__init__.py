"""Hulls as OpenCASCADE's shapes, and shapes as triangles or sections."""
