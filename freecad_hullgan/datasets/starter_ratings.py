"""The starter attributes. Their labels come from the rules below, and not from a survey."""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

from ..analysis.shape_descriptors import DESCRIPTORS, shape_descriptors, standardised
from ..arguments import listed
from ..files import replacing
from ..search.exploration.attributes import Ratings
from ..spaces.generator.loading import load_generator
from ..spaces.yacht.space import yacht_space

SOURCE = "geometric rules, not a survey"
# A hull has the adjective if this sum of its standardised shape descriptors is above zero.
RULES = {
    "strong": {"height": 1, "bow_fullness": 1, "slenderness": -1},
    "speedy": {"slenderness": 1, "stem_rake": 1, "height": -1},
    "comfortable": {"slenderness": -1, "roundness": 1, "stern_breadth": 1},
    "aesthetic": {"sheer": 1, "bow_flare": 1, "slenderness": 1},
    "aggressive": {"stem_rake": 1, "forefoot": 1, "bow_fullness": -1},
    "compact": {"slenderness": -1, "stem_rake": -1},
    "modern": {"stem_rake": -1, "sheer": -1, "stern_breadth": 1},
    "charismatic": {"bow_flare": 1, "sheer": 1, "stem_rake": 1},
    "cute": {"slenderness": -1, "height": 1, "stern_depth": -1},
}
# "usual" lies within one standard deviation of these, as an RMS.
_USUAL = ("slenderness", "height", "sheer")
_YACHTS, _SHIPS = 800, 200


def write_starter_attributes(path: Path) -> None:
    # The shipped attributes were learnt from version 1's ships.
    spaces = ((yacht_space(), _YACHTS), (load_generator(version=1), _SHIPS))
    descriptors = np.vstack(
        [shape_descriptors(s.sections(s.random_parameters(n, seed=0))) for s, n in spaces]
    )
    named = dict(zip(DESCRIPTORS, standardised(descriptors).T, strict=True))
    scores: dict[str, Any] = {
        name: sum(w * named[descriptor] for descriptor, w in rule.items())
        for name, rule in RULES.items()
    }
    scores["usual"] = 2 - 2 * np.sqrt(
        np.mean([named[descriptor] ** 2 for descriptor in _USUAL], axis=0)
    )
    labels = {name: 0.5 + 0.5 * np.tanh(score / 4) for name, score in scores.items()}
    ratings = Ratings()
    for k, row in enumerate(descriptors):
        ratings.rows.append(
            (listed(row), {name: float(column[k]) for name, column in labels.items()})
        )
    learnt = [ratings.learn(name, source=SOURCE).as_data() for name in sorted(scores)]
    with replacing(path) as stream:
        stream.write(("[\n" + ",\n".join(map(json.dumps, learnt)) + "\n]\n").encode())


if __name__ == "__main__":
    write_starter_attributes(Path(sys.argv[1]))
