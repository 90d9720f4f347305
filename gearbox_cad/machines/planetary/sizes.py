"""The dimensions of a gearhead beside its teeth, in mm.

Each class is also a table of the design file, in which any key may be left out: see `open_table`.
"""

from typing import Annotated, Any, Generic, TypeVar, cast

from pydantic import BeforeValidator, create_model

from gearbox_cad.catalog.rows import tidy
from gearbox_cad.errors import InputError
from gearbox_cad.spec.designations import SealSize
from gearbox_cad.spec.fields import Gap, Length, Section, whole
from gearbox_cad.spec.housing import ScrewClass
from gearbox_cad.spec.motor import Thread

S = TypeVar("S", bound=Section)
V = TypeVar("V")

_DIGITS = 6  # of a mm, that a solved size is kept to


class JointSizes(Section):
    """The hexagon on which a sun floats in the coupling, shaft or carrier that drives it.

    Attributes:
        across_flats: Of the sun's stub.
        length: Of the stub, from the sun's front face.
        clearance: How much wider the socket is.
        hub_diameter: Round the socket.
    """

    across_flats: Length
    length: Length
    clearance: Gap
    hub_diameter: Length


class CarrierSizes(Section):
    """Two cheeks, with a post between each two planets.

    Attributes:
        diameter: Outside.
        front_cheek: Its thickness.
        back_cheek: Its thickness.
        side_gap: From a planet's face to a cheek.
        opening: The hole in the front cheek that the sun goes through.
        window: The width of the slot that a planet goes in by.
        post_bore: The diameter inside the posts.
        bearing_rows: How many bearings each planet has.
        pin_length: Of a pin, or of a screw under its head.
        washer_diameter: Of the washers beside each planet.
        button_diameter: Of the thrust button behind the sun.
    """

    diameter: Length
    front_cheek: Length
    back_cheek: Length
    side_gap: Length
    opening: Length
    window: Length
    post_bore: Length
    bearing_rows: Annotated[int, whole(1, 2)]
    pin_length: Length
    washer_diameter: Length
    button_diameter: Length


class BodySizes(Section):
    """The rings between two end housings, and the screws through them all.

    Attributes:
        diameter: Outside the rings.
        spigot: The diameter on which each part centres the next.
        spigot_height: 0 if the screws alone centre them.
        screw: The thread of the ring screws.
        screw_count: A multiple of four, which leaves the top and the bottom for the plugs.
        screw_circle: The diameter through them.
        screw_hole: Their holes in the rings.
        screw_length: Under the head; or over all, if they are threaded rods with nuts.
        screw_seat: The thickness of the output housing under a head or a nut.
        screw_class: Their property class.
        rods: Whether they are threaded rods.
        thread_depth: Of their holes in the input housing.
        input_flange: The length of the input housing that has the rings' diameter.
        plug: The thread of the fill and the drain plug; 0 without them.
        thrust_washer: The thickness of the washer before the first carrier; 0 without one.
        flange_diameter: Of the output housing's mounting flange.
        flange_thickness: Of that flange.
        mount_thread: Of its holes, of which there are as many as ring screws.
        mount_circle: The diameter through them.
        mount_depth: Their depth.
    """

    diameter: Length
    spigot: Length
    spigot_height: Gap
    screw: Thread
    screw_count: Annotated[int, whole(4, 32)]
    screw_circle: Length
    screw_hole: Length
    screw_length: Length
    screw_seat: Length
    screw_class: Annotated[ScrewClass, BeforeValidator(str)]
    rods: bool
    thread_depth: Length
    input_flange: Length
    plug: Gap
    thrust_washer: Gap
    flange_diameter: Length
    flange_thickness: Length
    mount_thread: Thread
    mount_circle: Length
    mount_depth: Length


class SpindleSizes(Section):
    """A shaft on two ball bearings, in the nose of an end housing.

    Attributes:
        bearing: The designation of both.
        spacing: Between them.
        shoulder: The diameter that the inner bearing stands against.
        ridge: The bore of the housing between the bearings.
        nose: The housing's diameter round them.
        seal: Its size, or none.
        end_diameter: Of the keyed end; 0 if it has a flange instead.
        end_length: From its shoulder.
        fillet: At that shoulder.
        key_length: Over the key's round ends.
    """

    bearing: str
    spacing: Length
    shoulder: Length
    ridge: Length
    nose: Length
    seal: SealSize
    end_diameter: Gap
    end_length: Gap
    fillet: Gap
    key_length: Gap


class FlangeSizes(Section):
    """The disc that is screwed to the hub of a printed output.

    Attributes:
        diameter: Outside.
        thickness: Over all.
        thread: Of its own screws, and of the inserts for the user's.
        count: How many there are of each.
        screw_circle: The diameter through its own screws.
        screw_length: Under their heads.
        bolt_circle: The diameter through the user's.
    """

    diameter: Length
    thickness: Length
    thread: Thread
    count: Annotated[int, whole(3, 12)]
    screw_circle: Length
    screw_length: Length
    bolt_circle: Length


class AdapterSizes(Section):
    """The input housing that a motor bolts onto, and the coupling on the motor's shaft.

    Attributes:
        length: From the motor's face to the first ring's teeth.
        flange_diameter: At the motor's face.
        flange_thickness: Of the part that has that diameter.
        cavity: The bore round the coupling.
        screw_length: Of the motor's screws.
        screw_seat: What they clamp of the adapter, if they go into the motor.
        seal: On the coupling, or none.
        coupling_diameter: Round the motor's shaft.
        set_screw: Its thread.
        set_screw_position: From the motor's face.
        set_screw_length: Over all.
    """

    length: Length
    flange_diameter: Length
    flange_thickness: Length
    cavity: Length
    screw_length: Length
    screw_seat: Length
    seal: SealSize
    coupling_diameter: Length
    set_screw: Thread
    set_screw_position: Length
    set_screw_length: Length


def open_table(sizes: type[Section]) -> type[Section]:
    """The table of a design file that has the keys of `sizes`, and needs none of them."""
    fields: dict[str, Any] = {
        name: (cast(Any, field.rebuild_annotation()) | None, None)
        for name, field in sizes.model_fields.items()
    }
    return create_model(f"Open{sizes.__name__}", __base__=Section, **fields)


class Choices(Generic[S]):
    """Gathers the dimensions of one class: each as the file states it, or else as it is solved."""

    def __init__(self, sizes: type[S], stated: Section | None) -> None:
        """For the class `sizes`, of which the file's table is `stated`."""
        self._sizes = sizes
        self._stated = {key: value for key, value in stated or () if value is not None}
        self._values: dict[str, Any] = {}

    def __call__(self, key: str, solved: V) -> V:
        """Records and returns the stated value of `key`, or else the `solved` one."""
        value = tidy(round(solved, _DIGITS)) if isinstance(solved, float) else solved
        if key not in self._stated and isinstance(value, float) and value < 0:
            raise InputError(
                f"The gearhead's stated sizes leave no room for its {key}. Remove some of them."
            )
        self._values[key] = self._stated.get(key, value)
        return cast(V, self._values[key])

    def options(self, key: str, usual: list[V]) -> list[V]:
        """What may be tried for `key`: its stated value alone, or else the `usual` ones."""
        return [self._stated[key]] if key in self._stated else usual

    def done(self) -> S:
        """The dimensions that were recorded."""
        return cast(S, self._sizes.model_construct(**self._values))
