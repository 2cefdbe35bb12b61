"""Small studies to export."""

FIT = """
[[fit]]
name = "guide"
hole = "22 +1/0 ⊥ Ø1 Ⓜ A"
pin = "18-19 ⊥ Ø1 Ⓜ A"
length = 20
"""
STACK = """
[[stack]]
name = "clip"
links = [{ name = "housing", size = "20.2 ±0.05" }, { name = "plate", size = "20 ±0.10", direction = "-" }]
"""
