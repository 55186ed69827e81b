"""A folder of hull files, read and encoded for training."""

from pathlib import Path

import numpy as np

from ...errors import HullFileError, HullGanError
from ...geometry.encoding.encode import encode
from ...geometry.quality.validity import check
from ...progress import ProgressCallback, report
from ...training.generator.fleet import Fleet
from .reading import SUFFIXES, read_hull


def read_fleet(folder: Path, progress: ProgressCallback | None = None) -> Fleet:
    """Every hull file in the folder. If any cannot be used, the error lists them all."""
    paths = sorted(folder.glob("[!.]*")) if folder.is_dir() else []
    paths = [path for path in paths if path.suffix.lower() in SUFFIXES]
    if not paths:
        raise HullFileError(f"{folder} holds no hull files ({', '.join(SUFFIXES)}).")
    grids, faults = [], []
    for k, path in enumerate(paths):
        try:
            hull = encode(read_hull(path, length=1.0), sharp=False)
            faults += [f"{path.name}: {problem}" for problem in check(hull).problems]
            grids.append(hull.sections)
        except HullGanError as error:
            faults.append(str(error))
        report(progress, "Reading hulls", k + 1, len(paths))
    if faults:
        raise HullFileError(
            "Remove these files from the fleet, or import them and export them again with the bow "
            "at +x and z up:\n" + "\n".join(faults)
        )
    stems = [path.stem for path in paths]
    names = [path.stem if stems.count(path.stem) == 1 else path.name for path in paths]
    return Fleet(tuple(names), np.array(grids))
