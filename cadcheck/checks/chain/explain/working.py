"""A chain's working, line by line."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from cadcheck.analysis.stack.chain import Chain
from cadcheck.analysis.statistics.sums import Statistical, process_mean
from cadcheck.analysis.statistics.term import Distribution, Term
from cadcheck.checks.analysis import Step
from cadcheck.checks.chain.results import ChainValues, LinkValues
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds
from cadcheck.values.text import show_ppm

# A longer sum is cut short in the working.
_MOST_ADDENDS = 20


def chain_working(chain: Chain, bounds: Bounds | None, values: ChainValues) -> Iterator[Step]:
    for term in chain.terms:
        yield _link_step(term, values.links[term.name])
    nominals = _signed_sum(chain, [term.size.nominal for term in chain.terms])
    yield Step(f"Nominal = Σ a·nominal = {nominals} = {show(chain.nominal)}", ("nominal",))
    midpoints = _signed_sum(chain, [term.size.midpoint for term in chain.terms])
    yield Step(f"Mean = Σ a·midpoint = {midpoints} = {show(chain.mean)}", ("mean",))
    effects = [show(effect) for effect in chain.effects]
    rss, worst = show(float(chain.rss)), show(chain.worst_case)
    spread = f" + ({worst} − {rss}) / (2(√{len(effects)} − 1))" if len(effects) > 1 else ""
    for key, found, name, formula in (
        ("worst_case", values.worst_case, "Worst case", f"Σ|a|h = {_added(effects)}"),
        ("rss", values.rss, "RSS", f"√Σ(a·h)² = √({_added(f'{effect}²' for effect in effects)})"),
        ("bender", values.bender, "Bender", f"1.5 × RSS = 1.5 × {rss}"),
        ("mrss", values.mrss, "Modified RSS", f"{rss}{spread}"),
    ):
        least, most, tolerance = map(show, (found.min, found.max, found.tolerance))
        yield Step(
            f"{name} = {formula} = {tolerance}, so {show(chain.mean)} ± {tolerance} = {least} to {most}",
            (f"{key}.tolerance", f"{key}.min", f"{key}.max"),
        )
    yield from _statistical_steps(chain, bounds, values.statistical)


def _link_step(term: Term, values: LinkValues) -> Step:
    size = term.size
    return Step(
        f"{term.name}: {show(size.lo)} to {show(size.hi)} = {show(size.midpoint)} ± {show(size.half_band)}, "
        f"a = {show(term.sensitivity)}, σ = {_sigma_formula(term)}{show(term.sigma)}; "
        f"{values.share:.2f}% of the variance and {values.worst_case_share:.2f}% of the worst case",
        tuple(f"links.{term.name}.{key}" for key in values.present()),
    )


def _sigma_formula(term: Term) -> str:
    if term.own_sigma is not None:
        return ""
    divisors = {
        Distribution.NORMAL: f"(3 × {show(term.cp)})" if term.cp else "3",
        Distribution.UNIFORM: "√3",
        Distribution.TRIANGULAR: "√6",
    }
    return f"{show(term.size.half_band)} / {divisors[term.distribution]} = "


def _statistical_steps(chain: Chain, bounds: Bounds | None, block: Statistical) -> Iterator[Step]:
    mean, sigma = show(block.mean), show(block.sigma)
    if shift := process_mean(chain.terms, chain.offset) - chain.mean:
        text = f"Process mean = mean + Σ a·shift = {_added([show(chain.mean), show(shift)])} = {mean}"
        yield Step(text, ("statistical.mean",))
    squares = _added(f"{show(abs(term.sensitivity) * term.sigma)}²" for term in chain.terms)
    yield Step(
        f"σ = √Σ(a·σ)² = √({squares}) = {sigma}, so {mean} ± 3σ = {show(block.min)} to {show(block.max)}",
        ("statistical.sigma", "statistical.min", "statistical.max"),
    )
    for key, index, name, length, sigmas in (
        ("cp", block.cp, "Cp", "required width", 6),
        ("cpk", block.cpk, "Cpk", "distance to the nearer bound", 3),
    ):
        if index is not None:
            figures = f"{show(index * sigmas * block.sigma)} / ({sigmas} × {sigma})"
            text = f"{name} = {length} / {sigmas}σ = {figures} = {show(index, 4)}"
            yield Step(text, (f"statistical.{key}",))
    if block.ppm is not None:
        normal = all(term.distribution is Distribution.NORMAL for term in chain.terms)
        curve = "the normal curve" if normal else "the links' distributions, convolved,"
        text = f"Rejects = the area of {curve} that misses {bounds} = {show_ppm(block.ppm)}"
        yield Step(text, ("statistical.ppm",))


def _signed_sum(chain: Chain, sizes: list[Fraction]) -> str:
    addends = [
        show(term.sensitivity * size)
        if abs(term.sensitivity) == 1
        else f"{show(term.sensitivity)} × {f'({show(size)})' if size < 0 else show(size)}"
        for term, size in zip(chain.terms, sizes, strict=True)
    ]
    return _added([show(chain.offset), *addends] if chain.offset else addends)


def _added(addends: Iterable[str]) -> str:
    listed = list(addends)
    if len(listed) > _MOST_ADDENDS:
        listed = [*listed[:_MOST_ADDENDS], "…"]
    return " + ".join(listed).replace("+ -", "− ")
