"""Seeded parts with fillets, chamfers and leaning features, in any frame."""

import cadquery as cq

W = cq.Workplane


def filleted_block(draw):
    return W().box(*(draw.uniform(4, 9) for _ in "xyz")).edges().fillet(draw.uniform(0.3, 1.8))


def chamfered_block(draw):
    block = W().box(*(draw.uniform(5, 9) for _ in "xyz")).edges("|Z").fillet(draw.uniform(1.2, 2))
    return block.faces(">Z").chamfer(draw.uniform(0.2, 1))


def headed_pin(draw):
    pin = W().circle(draw.uniform(1, 2)).extrude(7).faces(">Z").chamfer(draw.uniform(0.1, 0.8))
    return pin.union(W().circle(3.5).extrude(-2).faces("<Z").fillet(draw.uniform(0.2, 1.5)))


def leaning_hole(draw):
    drill = W().circle(draw.uniform(1.5, 3)).extrude(20, both=True)
    return W().box(10, 10, 4).cut(drill.rotate((0, 0, 0), (1, draw.random(), 0), draw.uniform(2, 25)))


def leaning_boss(draw):
    boss = W().circle(draw.uniform(1, 2)).extrude(6, taper=draw.uniform(0, 6))
    return W().box(9, 9, 2).union(boss.rotate((0, 0, 0), (1, draw.random(), 0), draw.uniform(2, 15)))


def filleted_cup(draw):
    return W().circle(5).extrude(4).faces(">Z").hole(draw.uniform(5, 8), 3).edges().fillet(0.4)


def loft(draw):
    foot = W().ellipse(draw.uniform(3, 5), draw.uniform(1, 2.5))
    return foot.workplane(offset=6).center(draw.uniform(0, 2), 0).circle(draw.uniform(1, 3)).loft()


def cam(draw):
    points = [
        (draw.uniform(2.5, 5) * x, draw.uniform(2.5, 5) * y) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))
    ]
    return W().spline(points, periodic=True, makeWire=True).extrude(3)


def ring(draw):
    return W(obj=cq.Solid.makeTorus(draw.uniform(3, 4), draw.uniform(0.5, 1.5)))


KINDS = (
    filleted_block,
    chamfered_block,
    headed_pin,
    leaning_hole,
    leaning_boss,
    filleted_cup,
    loft,
    cam,
    ring,
)


def frame(draw, reach=0):
    return cq.Location(*(tuple(draw.uniform(-most, most) for _ in "xyz") for most in (reach, 180)))


def two_parts(draw):
    """They are 20 mm apart, which clears any two."""
    first, second = (draw.choice(KINDS)(draw).findSolid().Solids()[0].moved(frame(draw)) for _ in "ab")
    both = frame(draw, 300)
    return first.moved(both), second.moved(x=20).moved(both)
