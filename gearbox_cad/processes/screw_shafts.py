"""Shafts that are cut from the plain shanks of screws: `make.shafts = "screws"`."""

from collections.abc import Iterator

from gearbox_cad.catalog.shanks import SCREW_STEEL, Shank, shank_for
from gearbox_cad.design import Check, Design, Shaft


def shank_of(shaft: Shaft) -> Shank | None:
    """The screw nearest to what `shaft` needs; None if it is stepped, or no screw is that thick."""
    if len(shaft.steps) > 1 or shaft.hollow:
        return None
    return shank_for(shaft.steps[0].diameter, shaft.end - shaft.start)


def fits_a_screw(shaft: Shaft) -> bool:
    """Whether a listed screw has a plain shank from which `shaft` can be cut."""
    shank = shank_of(shaft)
    return shank is not None and shank.length >= shaft.end - shaft.start


def is_of_screw(shaft: Shaft) -> bool:
    """Whether `shaft` is rated as a screw's steel."""
    return shaft.material.name == SCREW_STEEL


def cutting_words(shaft: Shaft) -> str:
    """Which screw to buy for `shaft`, and where to cut it; empty if it is not cut from one."""
    shank = shank_of(shaft)
    if shank is None or not is_of_screw(shaft):
        return ""
    end = shank.start + shaft.end - shaft.start
    return f"{shank.designation}, cut {shank.start:g} and {end:g} mm from under its head"


def shank_checks(design: Design) -> Iterator[Check]:
    """Each shaft of `design` that is cut from a screw must lie within its plain shank."""
    for shaft in filter(is_of_screw, design.shafts):
        shank = shank_of(shaft)
        plain = shank.length if shank else 0.0
        yield Check("plain shank of the screw", (shaft.name,), plain, shaft.end - shaft.start, "mm")


def shank_remarks(design: Design) -> Iterator[str]:
    """What to look for in each screw of `design`, and which shafts are rod after all."""
    for shaft in (shaft for shaft in design.shafts if not shaft.of_motor):
        shank = shank_of(shaft)
        if shank is None or not is_of_screw(shaft):
            reason = "the file states its steel or its steps"
            if not fits_a_screw(shaft):
                reason = "no listed screw has a plain shank of its diameter and length"
            yield f"{shaft.name} is cut from rod, since {reason}"
            continue
        words = (
            f"The shank of the screw for {shaft.name} may be as thin as {shank.min_diameter:g} mm, "
            "and is rated at its full size. Pick a straight one that fits the bearings closely"
        )
        if shank.is_extra_long:
            words += ". It is beyond the standard's usual lengths, so ask how much of it is plain"
        yield words
