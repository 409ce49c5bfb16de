"""pylinkage's JSON: telling its layouts apart."""

import json

from psalm_tui.formats.foreign.construction import constructed
from psalm_tui.formats.foreign.draft import Draft, ForeignError
from psalm_tui.formats.foreign.fields import SAVE_AGAIN, JsonObject
from psalm_tui.formats.foreign.pylinkage_mechanism import mechanism_draft
from psalm_tui.formats.foreign.pylinkage_recipes import graph_recipes, joint_recipes

_AS_MECHANISM = "In pylinkage, make a Mechanism of it and save that with mechanism_to_json"
_PARTS = {
    "nodes": "a graph, which has no dimensions",
    "instances": "a hierarchy of parts",
    "internal_graph": "a part of a hierarchy",
    "node_positions": "a set of dimensions without their graph",
    "topologies": "a catalogue of topologies",
}


def json_draft(text: str) -> Draft:
    whole = JsonObject(_parsed(text), "linkage")
    if whole.has("joints"):
        draft = mechanism_draft(whole) if whole.has("links") else constructed(joint_recipes(whole))
    elif any(node.place("position") is not None for node in whole.objects("nodes", "node")):
        draft = constructed(graph_recipes(whole))
    else:
        for key, part in _PARTS.items():
            if whole.has(key):
                raise ForeignError(f"this pylinkage file holds only {part}", _AS_MECHANISM)
        cause = "this is JSON, but not a linkage that pylinkage saved"
        raise ForeignError(cause, "Give a deck: see psalm help exchange")
    draft.title = "" if whole.name.isdigit() else whole.name  # an unnamed linkage is called by its address
    cause = "pylinkage has no units and no time: lengths are taken as mm, and its angle a step is not carried over"
    draft.notes.append((cause, "Set UNITS and SPEED in the deck"))
    return draft


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        cause = f"the JSON is broken at column {error.colno}: {error.msg}"
        raise ForeignError(cause, SAVE_AGAIN, error.lineno) from error
    except (RecursionError, ValueError) as error:
        raise ForeignError("the JSON is nested too deeply, or has a number too long, to be read", SAVE_AGAIN) from error
