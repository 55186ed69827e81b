"""Small files in other programs' formats, written from those formats' rules."""

import numpy as np

BOAT_NET = np.array([(0, 1.5), (4, 2), (9, 2), (12, 0)])


def gdf_text(gravity="9.80665"):
    """A quarter of a box of 40 × 8 × 3, in the ways that Fortran lets one write it."""
    return f"""A barge
  25.0  {gravity}   ULEN GRAV
  1 1    ISX ISY
  3
0 0 -3   0 4 -3   20 4 -3   20 0 -3
0.0, 4.0, -3.0D0
0.0, 4.0, 0.0
2.0E+01, 4.0, 0.0
20.0, 4.0, -3.0
20 4 -3  20 4 0
20 0 0   20 0 -3  the end
"""


def unclear_gdf_text():
    """Wigley's hull, a little fuller toward one end."""
    x, z = np.meshgrid(np.linspace(-1, 1, 21), np.linspace(-1, 0, 6), indexing="ij")
    y = 5 * (1 - x**2) * (1 - z**2) * (1 + 0.3 * x * (1 - x**2) ** 3)
    grid = np.stack([50 * x, y, 6 * z], axis=-1)
    panels = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)
    return "\n".join(
        ["A hull", "1 9.81", "0 1", "100", *(_words(*p) for p in panels.reshape(-1, 12))]
    )


def _boat():
    """Upright sides on BOAT_NET, 1.5 high, a flat bottom, and a sail that displaces nothing."""
    points = [(x, y, z, 3 * (x in (0, 12))) for z in (0, 1.5) for x, y in BOAT_NET]
    points += [
        (0, 0, 0, 3),
        (4, 0, 0, 1),
        (9, 0, 0, 1),
        (3, 0.2, 2, 3),
        (8, 0.2, 2, 3),
        (8, 0.2, 9, 3),
    ]
    faces = [((k, k + 1, k + 5, k + 4), 0) for k in range(3)]
    faces += [((8, 9, 1, 0), 0), ((9, 10, 2, 1), 0), ((10, 3, 2), 0), ((11, 12, 13), 1)]
    return points, [(k, k + 1, 1) for k in range(3)] + [(1, 5, 0)], faces


def _words(*values):
    return " ".join(f"{value:g}" for value in values)


def fef_text(units=0):
    points, edges, faces = _boat()
    lines = ["Launch", "", "", "A comment", f"12 4 0.6 1.025 1 {units} 1 2", "2"]
    lines += ["Hull", "1 32768 1 0 1 1 1 1 0.0 0.0", "Sail", "2 255 1 0 1 1 0 1 0.0 0.0"]
    lines += [str(len(points)), *(_words(*point, 0) for point in points)]
    lines += [str(len(edges)), *(_words(*edge, 0) for edge in edges)]
    lines += [str(len(faces)), *(_words(len(face), *face, layer, 0) for face, layer in faces)]
    return "\n".join(lines) + "\n"


def ftm_text(units=0):
    """As version 2.6 has it: a value to a line."""
    points, edges, faces = _boat()
    lines = ["FREE!ship", 2.6, 2, *[1] * 12, 0.1, *[1] * 7, "Launch", ""]
    lines += [12, 4, 0.6, 1, 1.025, 1, 1, 15790320, units, 1, 6, 0, "", "", 1, 0, 2]
    for name, displaces in (("Hull", 1), ("Sail", 0)):
        lines += [name, 1, 32768, 1, 1, 0, 1, displaces, 0, 0, 1, 255]
    lines += [0, len(points), *(v for *xyz, kind in points for v in (_words(*xyz), kind, 0, 0))]
    lines += [len(edges), *(value for edge in edges for value in (*edge, 0)), 0, len(faces)]
    lines += [value for face, layer in faces for value in (len(face), *face, layer, 0)]
    return "\n".join(map(str, [*lines, 1, 1, 0, "1 0 0 -0.6", 0, 0])) + "\n"


_HALF_BOX = "0 0 0, 0 0 5, 0 4 0, 0 4 5, 20 0 0, 20 0 5, 20 4 0, 20 4 5"
_ITS_FACES = "0, 1, 3, 2, -1, 4, 6, 7, 5, -1, 2, 3, 7, 6, -1, 0, 2, 6, 4, -1, 1, 5, 7, 3"


def vrml_1_text():
    """A box of 40 × 8 × 5, from one half that is used twice."""
    return f"""#VRML V1.0 ascii
Separator {{
  Separator {{ Scale {{ scaleFactor 9 9 9 }} }}
  MatrixTransform {{ matrix 2 0 0 0  0 1 0 0  0 0 1 0  3 7 0 1 }}
  Coordinate3 {{ point [ {_HALF_BOX} ] }}
  DEF side IndexedFaceSet {{ coordIndex [ {_ITS_FACES} ] }}
  Scale {{ scaleFactor 1 -1 1 }}
  USE side
}}
"""


def vrml_2_text():
    """The same box."""
    return f"""#VRML V2.0 utf8
WorldInfo {{ title "A {{ box" }}  # and a comment }}
PROTO Unused [ field SFFloat size 1 ] {{ Shape {{ geometry Sphere {{ }} }} }}
Inline {{ url "crane.wrl" }}
Transform {{ scale 2 1 1 children [
  DEF side Shape {{
    appearance Appearance {{ material Material {{ diffuseColor .5 .5 .5 }} }}
    geometry IndexedFaceSet {{
      coordIndex [ {_ITS_FACES} ]
      coord Coordinate {{ point [ {_HALF_BOX} ] }}
      solid FALSE
    }}
  }}
  Transform {{ children USE side  center 0 0 2.5  rotation 1 0 0 3.141592653589793 }}
] }}
"""
