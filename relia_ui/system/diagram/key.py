"""The key to a diagram, which explains only the signs that the diagram has."""

from relia_core.formatting import number
from relia_ui.system.diagram.shapes import Box, Hub, Tile, Wire
from relia_ui.system.diagram.symbols import ink_for

_SAMPLES = (1.0, 0.95, 0.85, 0.4)  # reliabilities, to the end of the scale of colours


def key_html(diagram: Box) -> str:
    shapes = [shape for _, _, shape in diagram.shapes()]
    swatches = " ".join(
        f'<span style="--ink:{ink_for(1 - reliability)}">{number(reliability)}</span>'
        for reliability in _SAMPLES
    )
    sentences = [f"A block's number, bar and colour show its reliability: {swatches} or less."]
    if any(isinstance(shape, Wire) and shape.spare for shape in shapes):
        sentences.append(
            "A spare shows what it would have if it ran from the start. Its group's number allows for the switch "
            "and for dormancy, the speed at which an idle spare ages."
        )
    if any(isinstance(shape, Tile) and shape.part.repair_rate for shape in shapes):
        sentences.append(
            "A round arrow marks a repairable block, whose number is its reliability without repair."
        )
    if any(isinstance(shape, Hub) and shape.part.links for shape in shapes):
        sentences.append("A network's dots are its junctions, named in the model text.")
    return f'<p class="relia-diagram-key">{" ".join(sentences)}</p>'
