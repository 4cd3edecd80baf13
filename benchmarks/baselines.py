"""What one would write first: a MultiDiGraph filled edge by edge, and dictionaries on top of it."""

from collections import Counter
from itertools import product

import networkx as nx
import stim

from statediag import Encoder


def multigraph(encoder: Encoder) -> nx.MultiDiGraph:
    """For inputs M, A, L and outputs P, M."""
    tableau, n, k, m = encoder.to_tableau(), encoder.n, encoder.k, encoder.m
    graph = nx.MultiDiGraph()
    for source in map("".join, product(*("_Z" if role == "A" else "_XYZ" for role in encoder.inputs))):
        image = str(tableau(stim.PauliString(source)))[1:]
        logical, physical = k - source[m + n - k :].count("_"), n - image[:n].count("_")
        graph.add_edge(source[:m], image[n:], logical=logical, physical=physical)
    return graph


def is_catastrophic(graph: nx.MultiDiGraph) -> bool:
    silent = nx.DiGraph((u, v, data) for u, v, data in graph.edges(data=True) if not data["physical"])
    components = map(silent.subgraph, nx.strongly_connected_components(silent))
    return any(logical for component in components for _, _, logical in component.edges(data="logical"))


def path_counts(graph: nx.MultiDiGraph, max_weight: int) -> list[int]:
    """F(w) of a completely non-catastrophic encoder, frame by frame."""
    home = next(iter(graph))
    leaving = {u: [(v, data["physical"], data["logical"]) for _, v, data in graph.edges(u, data=True)] for u in graph}
    counts = [0] * (max_weight + 1)
    alive = Counter({(home, 0, False): 1})
    while alive:
        following: Counter[tuple[str, int, bool]] = Counter()
        for (state, weight, is_logical), count in alive.items():
            for target, physical, logical in leaving[state]:
                if weight + physical > max_weight:
                    continue
                if target != home:
                    following[target, weight + physical, is_logical or logical > 0] += count
                elif is_logical or logical:
                    counts[weight + physical] += count
        alive = following
    return counts
