"""Writes overlaps.json: how much of each cell lies in some polygons, by shapely and pyproj.

    python3 overlaps.py > overlaps.json

GEOS intersects the polygon with each cell, and GeographicLib measures each piece on the unit sphere.
"""

import json

import numpy as np
from pyproj import Geod
from shapely.affinity import translate
from shapely.geometry import MultiPolygon, Polygon, box, mapping
from shapely.geometry.polygon import orient
from shapely.ops import unary_union

sphere, random = Geod(a=1, b=1), np.random.default_rng(1)


def star(x, y, radius, corners=12):
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    radii = radius * random.uniform(0.5, 1, corners)
    return np.round(np.c_[x + radii * np.cos(angles), y + radii * np.sin(angles)], 2)


def measure(piece):
    """Edges are straight in longitude and latitude, so each is given as many short geodesics."""
    total = 0
    for polygon in getattr(piece, "geoms", [piece]):
        if polygon.area > 0:
            polygon = orient(polygon)
            for ring in [polygon.exterior, *polygon.interiors]:
                ends = np.array(ring.coords)
                dense = np.concatenate([np.linspace(a, b, 4000, endpoint=False) for a, b in zip(ends, ends[1:])])
                total += sphere.polygon_area_perimeter(*dense.T)[0]
    return total


def spans(centres):
    centres = np.array(centres, float)
    edges = np.r_[1.5 * centres[0] - centres[1] / 2, (centres[1:] + centres[:-1]) / 2, 1.5 * centres[-1] - centres[-2] / 2]
    return [sorted(pair) for pair in zip(edges, edges[1:])]


def case(about, x, y, shape):
    copies = unary_union([translate(shape, turn) for turn in (-360, 0, 360)])
    cells = [box(w, max(s, -90), e, min(n, 90)) for s, n in spans(y) for w, e in spans(x)]
    shares = {i: float(f"{size:.9g}") for i, cell in enumerate(cells) if (size := measure(copies & cell)) > 0}
    return {"about": about, "x": list(x), "y": list(y), "area": mapping(shape), "shares": shares}


cases = [
    case("a hole", range(0, 50, 10), range(70, 20, -10), Polygon(star(21, 52, 24), [star(21, 52, 9, 5)])),
    case("parts, uneven and reversed axes", [40, 31, 25, 12, 0], [-30, -22, -5, 3],
         MultiPolygon([Polygon(star(8, -20, 9)), Polygon(star(33, -4, 12)[::-1])])),
    case("the date line", range(-165, 180, 30), [-20, 0, 20], Polygon(star(178, 3, 31))),
    case("Greenwich on 0 to 360", range(0, 360, 30), [-50, -60, -70], Polygon(star(-12, -61, 13))),
    case("the pole", range(0, 360, 60), [90, 75, 60], Polygon([(-40, 90), (-70, 64), (10, 78), (95, 58), (120, 90)])),
]
print("[\n" + ",\n".join(json.dumps(each, separators=(",", ":")) for each in cases) + "\n]")
