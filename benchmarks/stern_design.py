"""Stern design on merchant ships that the network has not seen, and with parts taken out."""

import time
from functools import cache
from unittest.mock import patch

import numpy as np
import torch
from pages import DOCS, publish, run, table
from shapes import REFERENCE_FOLDER, reference_hull
from stern_cases import EDITS, VARIATIONS, target_of

import freecad_hullgan as hg
from freecad_hullgan.datasets.merchant_sterns import merchant_sterns
from freecad_hullgan.geometry.encoding.encode import grid_of
from freecad_hullgan.inference.merchant_sterns import MerchantSterns
from freecad_hullgan.search.stern import refinement
from freecad_hullgan.search.stern.proposal import PresentStern, present_stern
from freecad_hullgan.search.stern.waviness import added_turning
from freecad_hullgan.spaces.ship.presets import MERCHANT_SHIPS, TYPICAL_LENGTHS
from freecad_hullgan.training import merchant_sterns as training
from freecad_hullgan.training.soap import SOAP

ABLATION_STEPS = 1500
HOLDS = ("beam", "propeller")  # the volume is free, since most hidden variations change it


@cache
def fleets():
    space, generator = hg.ship_space(), hg.load_generator()
    offsets = REFERENCE_FOLDER.parent / "offsets"
    presets = [space.hull(space.presets[name], TYPICAL_LENGTHS[name]) for name in MERCHANT_SHIPS]
    drawn = [
        generator.sample(1, 77 + k, TYPICAL_LENGTHS[name], ship_type=name)[0]
        for k, name in enumerate(MERCHANT_SHIPS)
    ]
    real = [
        (reference_hull("kcs.iges"), 10.8),
        (reference_hull("kvlcc2m.iges"), 20.8),
        (reference_hull("series60.iges"), 6.5262),
        (reference_hull("DTC-scaled.stl"), 14.5),
        (hg.read_hull(offsets / "s175.mgf"), 9.5),
        (hg.read_hull(offsets / "cargo146.txt", 146, waterline_spacing=1.5), 9.0),
    ]
    return {
        "Presets": [(hull, hull.design_draft) for hull in presets],
        "Generated": [(hull, hull.design_draft) for hull in drawn],
        "Real": [(grid_of(hull), draft) for hull, draft in real],
    }


def timed(hull, target, draft, hold=HOLDS, **options):
    """From cold: nothing is remembered of the hull."""
    present_stern.cache_clear()
    start, found = time.process_time(), hg.design_stern(hull, target, draft, hold, **options)
    return {
        "seconds": time.process_time() - start,
        "fall": 1 - found.mismatch / found.mismatch_before,
        "share": found.achieved_share,
        "answered": found.started_from == "the network",
        "kept": not any(each.startswith(("The beam", "The room")) for each in found.warnings),
        "flat": not any(each.startswith("The flat") for each in found.warnings),
        "turning": added_turning(found.hull, grid_of(hull), draft),
        "peak": found.achieved.suction_peak / target.suction_peak,
    }


def trial(case, hull, draft):
    target = target_of(case, hull, draft)
    found = {"alone": timed(hull, target, draft, refine=False)}
    start = time.process_time()
    hg.design_stern(hull, target, draft, HOLDS, refine=False)
    found["again"] = {"seconds": time.process_time() - start}
    found["refined"] = timed(hull, target, draft)
    if case in VARIATIONS:
        with patch.object(PresentStern, "proposal", return_value=None):
            found["bare"] = timed(hull, target, draft)
        return found
    # No firm peak, and no liking for the flat: the least mismatch that a fair stern has.
    with patch.multiple(refinement, CLOSE_ENOUGH=np.inf, _WORTH_THE_FLAT=-np.inf):
        found["nearest"] = timed(hull, target, draft)
    with patch.object(MerchantSterns, "passes", 1):
        found["once"] = timed(hull, target, draft, refine=False)
    for name in ("volume", "bottom"):
        found[name] = timed(hull, target, draft, hold=(*HOLDS, name), refine=False)
    return found


def designs():
    trials = [
        (fleet, case, trial(case, *each))
        for fleet, hulls in fleets().items()
        for each in hulls
        for case in [*VARIATIONS, *EDITS]
    ]

    every_fleet = tuple(fleets())

    def column(way, figure, cases=(*VARIATIONS, *EDITS), of=every_fleet):
        return np.array(
            [t[way][figure] for fleet, case, t in trials if case in cases and fleet in of]
        )

    def spread(*arguments):
        return "{:.0%} ({:.0%})".format(*np.quantile(column(*arguments), [0.5, 0.0]))

    rows = [
        [
            f"{fleet}, {len(hulls)}",
            f"{column('alone', 'answered', of=[fleet]).mean():.0%}",
            f"{(column('alone', 'fall', VARIATIONS, [fleet]) >= 0.5).mean():.0%}",
            f"{(column('refined', 'fall', VARIATIONS, [fleet]) >= 0.8).mean():.0%}",
            f"{(column('alone', 'fall', EDITS, [fleet]) >= 0.5).mean():.0%}",
        ]
        for fleet, hulls in fleets().items()
    ]
    headings = ["Hulls", "The network answers", "It halves a variation's mismatch"]
    headings += ["Refined, that falls by 80%", "It halves an edit's"]
    publish("stern fleets", table(headings, rows))

    ways = {"The network alone": "alone", "Refined": "refined", "Without the network": "bare"}
    rows = [[case, *(spread(way, "fall", [case]) for way in ways.values())] for case in VARIATIONS]
    seconds = [np.median(column(way, "seconds", VARIATIONS)) for way in ways.values()]
    text = table(["Hidden variation", *ways], [*rows, ["Seconds", *(f"{s:.1f}" for s in seconds)]])
    first, again = column("alone", "seconds"), column("again", "seconds")
    text += (
        f"\n\nThe network's first answer for a hull takes under a second in {(first < 1).sum()} of "
        f"{len(first)} cases, and at most\n{first.max():.1f} s. Each later one, as while you "
        f"paint, takes {np.median(again):.2f} s, and at most {again.max():.1f} s. Beam and\n"
        f"propeller room are kept to 0.5% in {column('refined', 'kept').sum()} of {len(trials)} "
        "designs."
    )
    publish("stern variations", text)

    ways = {
        "The network alone": "alone",
        "Its first pass": "once",
        "Volume held": "volume",
        "Flat held": "bottom",
        "The nearest fair stern": "nearest",
        "Refined": "refined",
    }
    rows = [
        [title, *(f"{np.median(column(way, 'fall', cases)):.0%}" for way in ways.values())]
        for title, cases in [*((case, [case]) for case in EDITS), ("All", EDITS)]
    ]
    shares = [np.median(column(way, "share", EDITS)) for way in ("alone", "refined")]
    peaks = np.quantile(1 - 0.85 * column("refined", "peak", [next(iter(EDITS))]), [0.5, 0.0])
    turns = np.quantile(column("refined", "turning", EDITS), [0.5, 1.0])
    flats = [column("refined", "flat", cases).mean() for cases in (EDITS, VARIATIONS)]
    text = (
        f"\n\n- The network's stern has {shares[0]:.0%} of the asked change, and the refined one "
        f"{shares[1]:.0%}.\n"
        f"- Asked to fall by 15%, the refined suction peak falls by {peaks[0]:.1%}, and at least "
        f"by {peaks[1]:.1%}.\n"
        f"- A refined stern's sections turn, to and fro, {turns[0]:.0f}° more than its parent's, "
        f"and at most {turns[1]:.0f}°.\n"
        f"- It keeps the flat of bottom for {flats[0]:.0%} of the edits, and {flats[1]:.0%} of the "
        "variations."
    )
    publish("stern edits", table(["Edit", *ways], rows) + text)


def ablations():
    torch.set_num_threads(1)
    data, rows = merchant_sterns(DOCS.parent / "runs" / "stern-2", 3000, 0, 1), []
    blind = data | {"features": np.zeros_like(data["features"])}
    for title, shown, options, method in (
        ("Whole", data, {}, SOAP),
        ("Blind to the present stern", blind, {}, SOAP),
        ("Trained on no edits", data, {"edits": 0}, SOAP),
        ("Trained by AdamW", data, {}, torch.optim.AdamW),
    ):
        with patch.object(training, "SOAP", method):
            scores = training.trained(shown, ABLATION_STEPS, 0, **options).metadata["scores"]
        rows.append([title, *(f"{scores[f'fall_for_{kind}']:.0%}" for kind in ("shapes", "edits"))])
    publish("stern ablations", table(["Network", "Other shapes", "Edits"], rows))


if __name__ == "__main__":  # the data set's workers import this file
    run(designs, ablations)
