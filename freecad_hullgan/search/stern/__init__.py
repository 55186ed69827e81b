"""The stern that has a given pressure map: a network proposes it, and the solver refines it."""

from .design import SternDesign, design_stern

__all__ = ["SternDesign", "design_stern"]
