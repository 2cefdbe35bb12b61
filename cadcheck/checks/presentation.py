"""The dotted names of quantities, in words."""

_WORDS = {
    "min_play": "least play",
    "max_play": "greatest play",
    "mmc_play": "play at MMC",
    "min_gap": "least gap",
    "max_gap": "greatest gap",
    "max_bonus": "greatest bonus",
    "max_position": "largest position tolerance",
    "min_hole": "smallest hole",
    "best_fit_play": "best-fit play",
    "fit": "kind of fit",
    "method": "method that applies",
    "min": "minimum",
    "max": "maximum",
    "mmc": "MMC",
    "lmc": "LMC",
    "zgt": "ZGT limits",
    "inner": "inner boundary",
    "outer": "outer boundary",
    "virtual": "virtual condition",
    "resultant": "resultant condition",
    "allowed": "allowed geometric tolerance",
    "worst_case": "worst-case",
    "as_built": "as-built",
    "rss": "RSS",
    "mrss": "modified RSS",
    "bender": "Bender",
    "monte_carlo": "Monte Carlo",
    "share_assembled": "share that assembles",
    "share_assembled_interval": "share, at 95% confidence",
    "sigma": "standard deviation",
    "ppm": "reject rate in ppm",
    "cp": "Cp",
    "cpk": "Cpk",
}
_OWNERS = ("hole", "pin", "slot", "rail", "mate", "fastener")


def in_words(path: str) -> str:
    """The name as it would follow "the": slot.zgt is the slot's ZGT limits."""
    steps = path.split(".")
    if "links" in steps[:-2]:
        start = steps.index("links")
        return f"{in_words('.'.join([*steps[:start], steps[-1]]))} of {'.'.join(steps[start + 1 : -1])}"
    words = [_WORDS.get(step, step.replace("_", " ")) for step in steps]
    if steps[0] in _OWNERS and len(steps) > 1:
        words[0] += "'s"
    return " ".join(words)
