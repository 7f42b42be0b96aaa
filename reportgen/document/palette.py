"""The colours of every report. The accents are Okabe and Ito's, which colour-blind readers can
tell apart."""

NAVY = "#17365D"
TEAL = "#1B7A8C"

INK = "#22272E"
SLATE = "#5B6673"
GREY = "#9AA4AF"
HAIRLINE = "#DFE3E8"
WHITE = "#FFFFFF"

VERMILION = "#C8500A"
ORANGE = "#E69F00"
SKY = "#56B4E9"
GREEN = "#009E73"
PURPLE = "#CC79A7"
YELLOW = "#F0E442"


def channels(colour: str) -> tuple[int, ...]:
    """Red, green and blue, from 0 to 255."""
    return tuple(bytes.fromhex(colour[1:]))


def tint(colour: str, strength: float, ground: str = WHITE) -> str:
    """The colour thinned with white: 0 is white, and 1 the colour itself."""
    pairs = zip(channels(colour), channels(ground), strict=True)
    return "#" + bytes(round(base + (ink - base) * strength) for ink, base in pairs).hex().upper()
