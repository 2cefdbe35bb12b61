"""Verdicts as badges. Each has a word and a sign, so that colour is never the only signal."""

from markupsafe import Markup

from cadcheck.figures import svg
from cadcheck.figures.topics import Badge

_SIGNS = {
    "good": "M3,8.5L6.5,12L13,4",
    "bad": "M4,4L12,12M12,4L4,12",
    "doubt": "M8,2V10M8,12V14.5",
    "plain": "M3,8H13",
}


def badge_html(badge: Badge) -> Markup:
    path = svg.element("path", d=_SIGNS[badge.tone], fill="none", stroke="currentColor", stroke_width=2.2)
    sign = svg.element("svg", path, viewBox="0 0 16 16", aria_hidden="true")
    return svg.element("span", sign, badge.word, class_=f"badge {badge.tone}")


def mark(good: bool, yes: str, no: str) -> Markup:
    return badge_html(Badge(yes, "good") if good else Badge(no, "bad"))
