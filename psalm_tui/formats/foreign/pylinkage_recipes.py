"""pylinkage's older layouts, in which positions are only hints: Linkage (0.7 to 0.9) and graphs (0.7)."""

import math

from psalm_tui.deck.faults import shown
from psalm_tui.formats.foreign.construction import SAVED_PRECISION, Recipe
from psalm_tui.formats.foreign.fields import JsonObject
from psalm_tui.linkage.plane import heading

# Each type's recipe, its number of parents and the keys of its lengths.
_TYPES = {
    "Static": ("ground", 0, ()),
    "_StaticBase": ("ground", 0, ()),
    "Ground": ("ground", 0, ()),
    "Crank": ("crank", 1, ("distance",)),
    "Fixed": ("fixed", 2, ("distance",)),
    "Revolute": ("pin", 2, ("distance0", "distance1")),
    "Pivot": ("pin", 2, ("distance0", "distance1")),
    "Prismatic": ("slider", 3, ("revolute_radius",)),
    "Linear": ("slider", 3, ("revolute_radius",)),
}
_AS_LINKAGE = "Save it from pylinkage as a Linkage or a Mechanism"


def joint_recipes(whole: JsonObject) -> list[Recipe]:
    joints = whole.objects("joints", "joint")
    recipes = []
    taken = {joint.name for joint in joints}
    anchors: dict[complex | None, str] = {}

    def parent(joint: JsonObject, key: str) -> str:
        """A fixed pivot that is not among the joints is written out wherever it is used."""
        if not joint.has(key):
            raise joint.error(f"has no {key}")
        reference = JsonObject(joint.values[key], "pivot")
        if not reference.values.get("inline"):
            return reference.text("ref")
        at = _hint(reference)
        if at not in anchors:
            name = reference.name if reference.name and not reference.name.isdigit() else f"G{len(anchors) + 1}"
            while name in taken:
                name += "_"
            taken.add(name)
            anchors[at] = name
        return anchors[at]

    for joint in joints:
        if joint.text("type") not in _TYPES:
            raise joint.error(f"is of the type {shown(joint.text('type'))}, which cannot be carried over")
        kind, count, keys = _TYPES[joint.text("type")]
        parents = tuple(parent(joint, f"joint{k}") for k in range(count))
        angle = math.degrees(joint.number("angle", None if kind == "fixed" else 0.0))
        recipes.append(Recipe(joint.name, kind, _hint(joint), parents, tuple(map(joint.length, keys)), angle))
    return [*(Recipe(name, "ground", at) for at, name in anchors.items()), *recipes]


def _hint(joint: JsonObject) -> complex | None:
    return complex(joint.number("x"), joint.number("y")) if joint.has("x") and joint.has("y") else None


def graph_recipes(whole: JsonObject) -> list[Recipe]:
    """Each node is found from the neighbours that are known before it."""
    nodes = whole.objects("nodes", "node")
    bars: dict[str, dict[str, float | None]] = {node.name: {} for node in nodes}
    edges = [(edge, [edge.text("source"), edge.text("target")]) for edge in whole.objects("edges", "edge")]
    for plate in whole.objects("hyperedges", "hyperedge"):
        edges += [(edge, list(map(str, edge.entries("nodes")))) for edge in plate.objects("constraints", "constraint")]
    for edge, ends in edges:
        if len(ends) != 2 or not bars.keys() >= set(ends):
            raise edge.error("does not join two nodes of the file")
        bars[ends[0]][ends[1]] = bars[ends[1]][ends[0]] = edge.length("distance")
    fixed = [node for node in nodes if node.text("role") == "GROUND"]
    recipes = [Recipe(node.name, "ground", node.place("position")) for node in fixed]
    known = {recipe.name: recipe.hint for recipe in recipes}
    waiting = sorted((node for node in nodes if node not in fixed), key=lambda node: node.text("role") != "DRIVER")
    while waiting:
        before = len(waiting)
        for node in list(waiting):
            to_known = {name: length for name, length in bars[node.name].items() if name in known}
            if recipe := _node_recipe(node, to_known, known):
                recipes.append(recipe)
                known[node.name] = recipe.hint
                waiting.remove(node)
        if len(waiting) == before:
            raise waiting[0].error("cannot be found from the nodes before it", _AS_LINKAGE)
    return recipes


def _node_recipe(node: JsonObject, bars: dict[str, float | None], known: dict[str, complex | None]) -> Recipe | None:
    """An edge without a distance gives a direction: two of them a slider's line, and one a fixed joint's base."""
    measured = {name: length for name, length in bars.items() if length is not None}
    parents = (*measured, *(name for name in bars if name not in measured))
    lengths = tuple(measured.values())
    hint = node.place("position")
    shape = (len(measured), len(bars))
    if node.text("role") == "DRIVER" and len(bars) == 1:
        return Recipe(node.name, "crank", hint, parents, tuple(bars.values()), math.degrees(node.number("angle", 0.0)))
    if shape == (1, 3):
        return Recipe(node.name, "slider", hint, parents, lengths)
    if len(bars) < 2 or node.text("joint_type") == "PRISMATIC":
        return None
    if shape in ((2, 2), (0, 2)):
        return Recipe(node.name, "pin", hint, parents, tuple(bars.values()))
    start, end = known[parents[0]], known[parents[1]]
    if shape != (1, 2):
        raise node.error("has more edges than place it", _AS_LINKAGE)
    tolerance = SAVED_PRECISION * lengths[0]
    if hint is None or start is None or end is None or abs(abs(hint - start) - lengths[0]) > tolerance:
        raise node.error("is fixed at an angle that the graph does not hold", _AS_LINKAGE)
    return Recipe(node.name, "fixed", hint, parents, lengths, float(heading(hint - start) - heading(end - start)))
