"""A lines plan on a TechDraw page, which follows its hull."""

import re
import tempfile
from pathlib import Path
from typing import ClassVar

from ..analysis.water import Water
from ..arguments import optional, positive, whole
from ..exchange.drawings.drawing import Drawing
from ..exchange.drawings.lines_plan import SHEET, lines_plan
from ..geometry.hull import Hull
from . import feature as f
from .analysis_feature import DENSITY, DRAFT, AnalysisFeature, require_object
from .kernel import FreeCAD
from .properties import following
from .protocols import DocumentObject

_COUNTS = ("Stations", "Waterlines", "Buttocks")


class LinesPlanFeature(AnalysisFeature):
    """The page's view takes `Svg` by an expression, so TechDraw needs no code of ours."""

    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **AnalysisFeature.PROPERTIES,
        "Density": DENSITY,
        "Draft": DRAFT,
        "Title": f.Property(f.TEXT, "Condition", "The ship's name; empty is the hull's label"),
        "Lpp": f.Property(f.LENGTH, "Condition", "Length between perpendiculars; 0 estimates it"),
        **{name: f.Property(f.INTEGER, "Condition", "About how many to draw") for name in _COUNTS},
        "Svg": f.Property(f.TEXT, "Stored", "The drawing", f.HIDDEN),
    }
    FOLLOWING: ClassVar[dict[str, str]] = {"Draft": "draft", "Lpp": "lpp", "Density": "water"}

    def migrate(self, obj: DocumentObject) -> None:
        """Convert the drawing's size, if it was saved by a FreeCAD that needs the other unit."""
        size = Drawing(*SHEET).svg_size(_takes_pixels())
        if size in obj.Svg:
            return
        obj.Svg = re.sub(r'width="\w+" height="\w+"', size, obj.Svg, count=1)
        for view in (dependent for dependent in obj.InList if hasattr(dependent, "Symbol")):
            view.Symbol = obj.Svg
            view.purgeTouched()

    def analyse(self, obj: DocumentObject, hull: Hull) -> None:
        stations, waterlines, buttocks = (getattr(obj, name) for name in _COUNTS)
        obj.Svg = lines_plan(
            hull,
            self.read(obj, "Draft"),
            obj.Title or obj.Hull.Label,
            stations,
            waterlines,
            buttocks,
            Water(self.read(obj, "Density")),
            self.read(obj, "Lpp") or None,
        ).svg(in_pixels=_takes_pixels())


def _takes_pixels() -> bool:
    """Whether TechDraw needs a symbol's size in pixels.

    Before 1.1 it misreads a size in millimetres. From 1.1 it misreads a size in pixels.
    """
    general = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/TechDraw/General")
    is_old = tuple(map(int, FreeCAD.Version()[:2])) < (1, 1)
    return is_old or bool(general.GetBool("LegacySvgScaling", False))


def pages_of(plan: DocumentObject) -> list[DocumentObject]:
    views = (dependent for dependent in plan.InList if hasattr(dependent, "Symbol"))
    owners = (page for view in views for page in view.InList)
    return [page for page in dict.fromkeys(owners) if page.isDerivedFrom("TechDraw::DrawPage")]


def add_lines_plan(
    hull: DocumentObject,
    draft: float | None = None,
    name: str = "",
    stations: int = 20,
    waterlines: int = 8,
    buttocks: int = 4,
    water: Water | None = None,
    bow: str | None = None,
    up: str | None = None,
    length: float | None = None,
    lpp: float | None = None,
) -> DocumentObject:
    """A lines plan that follows its hull. A TechDraw page is made for it.

    Its draft, Lpp and water follow the hull's design condition unless they are given.

    Args:
        draft [m]: The draft of the design waterline.
        name: The ship's name; by default the hull's label.
        stations: The number of station intervals between the perpendiculars.
        waterlines: About how many to draw.
        buttocks: About how many to draw.
        bow: Where the bow of a Part or Mesh object points, such as "-x".
        up: Which way is up in it.
        length [m]: Its true length, if it is drawn at another.
        lpp [m]: The length between perpendiculars; with none on the hull, it is estimated.
    """
    with f.creating(LinesPlanFeature, "LinesPlan", require_object(hull).Document) as obj:
        obj.Proxy.link(obj, hull, bow, up, length)
        draft, lpp = optional(positive, "draft", draft), optional(positive, "lpp", lpp)
        following.start(obj, {"Draft": draft, "Lpp": lpp, "Density": water and water.density})
        obj.Title = str(name)
        for title, count in zip(_COUNTS, (stations, waterlines, buttocks), strict=True):
            setattr(obj, title, whole(title.lower(), count, 1))
    _add_page(obj)
    return obj


def _add_page(plan: DocumentObject) -> None:
    document = plan.Document
    page = document.addObject("TechDraw::DrawPage", "LinesPage")
    page.Template = template = document.addObject("TechDraw::DrawSVGTemplate", "LinesSheet")
    # The document keeps its own copy of the blank sheet, and no path to it.
    with tempfile.TemporaryDirectory() as folder:
        blank = Path(folder, "sheet.svg")
        blank.write_text(Drawing(*SHEET).svg())
        template.PageResult = str(blank)
    template.Width, template.Height = SHEET
    view = document.addObject("TechDraw::DrawViewSymbol", "LinesView")
    view.Symbol = plan.Svg
    view.setExpression("Symbol", f"{plan.Name}.Svg")
    page.addView(view)
    view.X, view.Y, view.LockPosition = SHEET[0] / 2, SHEET[1] / 2, True
    document.recompute([template, view, page])
