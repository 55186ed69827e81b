"""Hulls, their surfaces and meshes, and the checks on them."""

from ..dependencies import require_packages

require_packages()  # opening a document comes here without passing the API
