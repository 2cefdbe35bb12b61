"""Chains that several tests share."""

from fractions import Fraction

from cadcheck.analysis.statistics.term import Distribution, Term
from cadcheck.checks.options import Options
from cadcheck.checks.stack import Stack
from cadcheck.drawing.size import Size

CLIP = [
    {"name": "housing", "size": "20.2 ±0.05"},
    {"name": "plate", "size": "6 ±0.10", "direction": "-"},
    {"name": "spacer", "size": "9 ±0.12", "direction": "-"},
    {"name": "cap", "size": "5 ±0.08", "direction": "-"},
]
CLIP_GAP = {"min": 0.1, "max": 0.5}

# In inches: the motor in ch. 9 of the Dimensioning and Tolerancing Handbook, as dimstack's tests quote it.
MOTOR = [
    {"size": ".375 +0/-.031", "direction": "-"},
    *(".032 ±.002", ".060 ±.003", ".438 +0/-.015", ".120 ±.005", "1.500 +.010/-.004"),
    *(".120 ±.005", ".438 +0/-.015", ".450 ±.007"),
    {"size": "3.019 +.012/-0", "direction": "-"},
    ".300 ±.030",
]


def stack(links, **keys):
    return Stack(links=[{"size": link} if isinstance(link, str) else link for link in links], **keys)


def analysed(links, **keys):
    return stack(links, **keys).analyse(Options(cad=False))


def changed(links, name, **keys):
    return [link | keys if link["name"] == name else link for link in links]


def term(half_band, distribution="normal", sensitivity=1, name="link", **keys):
    half = Fraction(str(half_band))
    return Term(name, Size.between(-half, half), Fraction(sensitivity), Distribution(distribution), **keys)
