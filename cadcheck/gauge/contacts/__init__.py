"""The contact engine: compiled loops over the faces, edges and corners of two bodies.

Two solids meet where an element of one and an element of the other have a common normal. Every query is a
search for such contacts, and differs only in how the first body moves. docs/gauge.md states the guarantee.
"""
