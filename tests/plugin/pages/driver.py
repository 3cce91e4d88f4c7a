"""A driver who has only the rows of a sheet and the streets of the raw map in front of them."""
import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, NamedTuple
from xml.etree import ElementTree

Point = tuple[float, float]
ROADS = ["motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential",
         "living_street", "service", "track"]
DEGREES = {"straight": 0, "slight_right": 30, "right": 90, "sharp_right": 150, "u_turn": 180,
           "slight_left": -30, "left": -90, "sharp_left": -150}
COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"]


class Row(NamedTuple):
    turn: str
    street: str
    metres: float
    words: str


@dataclass(frozen=True)
class Edge:
    start: Point
    end: Point
    name: str
    is_minor: bool
    is_ring: bool

    @property
    def metres(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def bearing(self) -> float:
        return math.degrees(math.atan2(self.end[0] - self.start[0], self.end[1] - self.start[1]))


def apart(one: float, other: float) -> float:
    return abs((one - other + 180) % 360 - 180)


def metres_off(point: Point, start: Point, end: Point) -> float:
    east, north = end[0] - start[0], end[1] - start[1]
    along = (point[0] - start[0]) * east + (point[1] - start[1]) * north
    share = min(max(along / (east ** 2 + north ** 2 or 1), 0), 1)
    return math.dist(point, (start[0] + share * east, start[1] + share * north))


def widest_gap(one: list[Point], other: list[Point]) -> float:
    """The farthest that a corner of either line lies from the other line."""
    return max(min(metres_off(point, *piece) for piece in zip(line, line[1:]))
               for points, line in [(one, other), (other, one)] for point in points)


class Driver:
    def __init__(self, extract: Path) -> None:
        root = ElementTree.parse(extract).getroot()
        self.east = 111_320 * math.cos(math.radians(float(root.find("node").get("lat"))))
        nodes = {node.get("id"): self.flat([float(node.get("lon")), float(node.get("lat"))])
                 for node in root.iter("node")}
        self.leaving: dict[Point, list[Edge]] = defaultdict(list)
        for way in root.iter("way"):
            tags = {tag.get("k"): tag.get("v") for tag in way.iter("tag")}
            kind = tags.get("highway", "").removesuffix("_link")
            if kind not in ROADS:
                continue
            is_ring = tags.get("junction") in ("roundabout", "circular")
            one_way = tags.get("oneway", "yes" if is_ring or kind == "motorway" else "no")
            line = [nodes[node.get("ref")] for node in way.iter("nd") if node.get("ref") in nodes]
            name = tags.get("name", tags.get("ref", ""))
            for points in [line] * (one_way != "-1") + [line[::-1]] * (one_way != "yes"):
                for start, end in zip(points, points[1:]):
                    self.leaving[start].append(Edge(start, end, name, kind in ROADS[-2:], is_ring))

    def flat(self, place: list[float]) -> Point:
        return place[0] * self.east, place[1] * 111_000

    def ways_on(self, edge: Edge) -> list[Edge]:
        return [other for other in self.leaving[edge.end] if other.end != edge.start]

    def going_on(self, edge: Edge, metres: float) -> Iterator[tuple[Edge, float]]:
        """Follows the road, as straight as it goes. Yields each edge and the metres at its end."""
        while True:
            yield edge, metres
            if not self.ways_on(edge):
                return
            came = edge
            edge = min(self.ways_on(came), key=lambda other: (
                other.is_minor and not came.is_minor,
                apart(other.bearing, came.bearing) - 20 * (other.name == came.name != "")))
            metres += edge.metres

    def doubt(self, edge: Edge, other: Edge, row: Row) -> float:
        """How unlike the row the turn from one edge into the other is."""
        if row.turn == "roundabout":
            return 0 if other.is_ring and not edge.is_ring else math.inf
        if (row.turn == "u_turn") != (other.end == edge.start):
            return math.inf
        is_junction = row.turn == "u_turn" or len(self.leaving[edge.end]) > 2
        is_mere_bend = not is_junction and other.name == edge.name
        return (100 * (other.name != row.street) + 10 * is_mere_bend
                + apart(other.bearing - edge.bearing, DEGREES[row.turn]) / 2)

    def turn(self, edge: Edge, driven: float, metres: float, row: Row) -> list[Edge]:
        """Drives about `metres` in all and turns as the row says. Gives the edges after `edge`."""
        slack = 60 if metres >= 1000 else 15
        passed, choices = [], []
        for came, reached in self.going_on(edge, driven):
            if choices and reached > metres + slack:
                break
            passed.append(came)
            choices += [(self.doubt(came, other, row) + 15 * abs(reached - metres) / slack,
                         passed[1:] + [other]) for other in self.leaving[came.end]]
        return min(choices, key=lambda choice: choice[0])[1] if choices else []

    def round_the_ring(self, edge: Edge, exits: int) -> list[Edge]:
        edges = []
        while True:
            ways_out = [other for other in self.ways_on(edge) if not other.is_ring]
            exits -= bool(ways_out)
            if exits == 0:
                return edges + ways_out[:1]
            edge = next(other for other in self.ways_on(edge) if other.is_ring)
            edges.append(edge)

    def follow(self, start: Point, rows: list[Row]) -> list[Point]:
        """From where the vehicle stands to the end of the last row."""
        heading = 45 * COMPASS.index(rows[0].words.split(",")[0].removeprefix("Head "))
        edge = min((edge for edges in self.leaving.values() for edge in edges),
                   key=lambda edge: metres_off(start, edge.start, edge.end)
                   + apart(edge.bearing, heading) / 4 + 30 * (edge.name != rows[0].street))
        track, driven = [start, edge.end], math.dist(start, edge.end)
        for before, row in zip(rows, rows[1:]):
            edges = self.turn(edge, driven, before.metres, row) or [edge]
            driven = edges[-1].metres
            if "exit" in row.words and edges[-1].is_ring:
                exits = int(row.words.split("exit ")[1].split(",")[0])
                ring = self.round_the_ring(edges[-1], exits)
                edges, driven = edges + ring, driven + sum(part.metres for part in ring)
            track += [part.end for part in edges]
            edge = edges[-1]
        track.pop()
        for last, reached in self.going_on(edge, driven):
            share = min(1 - (reached - rows[-1].metres) / last.metres, 1)
            track.append((last.start[0] + share * (last.end[0] - last.start[0]),
                          last.start[1] + share * (last.end[1] - last.start[1])))
            if share < 1:
                break
        return track
