"""Chapters as a page, or as a fragment for a notebook."""

import base64
import hashlib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from cadcheck.checks.result import Verdict
from cadcheck.figures.badges import badge_html
from cadcheck.figures.symbols import with_symbols
from cadcheck.figures.topics import Badge, Chapter, Overview
from cadcheck.report.verdicts import VERDICT_WORDS
from cadcheck.version import VERSION

# Entries start folded on a page with more than this many.
_MOST_UNFOLDED_ENTRIES = 8


_TONES = {Verdict.PASS: "good", Verdict.FAIL: "bad", Verdict.NONE: "plain"}


def verdict_badge(verdict: Verdict) -> Badge:
    return Badge(VERDICT_WORDS[verdict], _TONES.get(verdict, "doubt"))


def page_html(title: str, overview: Overview, chapters: Sequence[Chapter]) -> str:
    in_3d = any(topic.scene for chapter in chapters for topic in chapter.topics)
    scripts = [_packaged("scripts/page.js")]
    if in_3d:
        licence = Markup(f"/* three.js\n{_packaged('vendor/three-LICENSE.txt')}*/\n")
        scripts += [licence + _packaged("vendor/three.min.js"), _packaged("scripts/viewer.js")]
    # The page's policy lets these scripts run and no others, and lets nothing load.
    digests = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts)
    return (
        _templates()
        .get_template("page.html")
        .render(
            title=title,
            overview=overview,
            chapters=chapters,
            unfolded=len(chapters) <= _MOST_UNFOLDED_ENTRIES,
            scripts=scripts,
            allowed_scripts=" ".join(f"'sha256-{digest}'" for digest in digests),
            version=VERSION,
        )
    )


def fragment_html(chapter: Chapter) -> str:
    return _templates().get_template("fragment.html").render(chapter=chapter)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"badge": badge_html, "symbols": with_symbols}
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates


def _packaged(name: str) -> Markup:
    return Markup(files(__package__).joinpath(name).read_text(encoding="utf-8"))
