"""What a hull does in the water: hydrostatics, stability, flow and resistance."""

from ..dependencies import require_packages

require_packages()  # opening a document comes here without passing the API
