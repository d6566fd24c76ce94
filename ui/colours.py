"""Colours that differ in lightness as well as hue, for colour-blind readers. All work on light and dark."""

BLUE = "#0072B2"
AMBER = "#F0B429"
RED = "#C8401E"
GREY = "#8A8F98"
CLOSED = "rgba(138, 143, 152, 0.22)"
LABEL = "#737882"
