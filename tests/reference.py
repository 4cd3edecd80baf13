"""The definitions, followed literally and slowly, with Stim and networkx. Imports nothing from the package."""

from collections import Counter, defaultdict
from itertools import product

import networkx as nx
import stim

ALLOWED = {"M": "IXYZ", "A": "IZ", "L": "IXYZ", "E": "I", "G": "IXYZ", "C": "IXYZ"}


def tableau(encoder):
    """From an encoder's JSON form."""
    xs, zs = ([stim.PauliString(text) for text in encoder[key]] for key in "xz")
    return stim.Tableau.from_conjugated_generators(xs=xs, zs=zs)


def letters(operator):
    return str(operator)[1:].replace("_", "I")


def on(text, roles, chosen):
    return "".join(letter for letter, role in zip(text, roles, strict=True) if role in chosen)


def multigraph(encoder):
    inputs, outputs, unitary = encoder["inputs"], encoder["outputs"], tableau(encoder)
    graph = nx.MultiDiGraph()
    for source in map("".join, product(*(ALLOWED[role] for role in inputs))):
        image = letters(unitary(stim.PauliString(source)))
        physical = on(image, outputs, "P")
        logical_weight = sum(x != "I" for x in on(source, inputs, "L")) + sum(
            x in "XY" for x in on(source, inputs, "C")
        )
        graph.add_edge(
            on(source, inputs, "M"),
            on(image, outputs, "M"),
            key=source,
            input=source,
            logical=on(source, inputs, "LC"),
            physical=physical,
            logical_weight=logical_weight,
            physical_weight=len(physical.replace("I", "")),
        )
    return graph


class Literal:
    def __init__(self, encoder):
        self.encoder, self.graph = encoder, multigraph(encoder)
        self.edges = {key: (u, v, data) for u, v, key, data in self.graph.edges(keys=True, data=True)}
        silent = {key: edge for key, edge in self.edges.items() if not edge[2]["physical_weight"]}
        self.cycle_edges = self._on_cycles(silent)
        self.cycle_states = {silent[key][0] for key in self.cycle_edges}
        harmless = {key: edge for key, edge in silent.items() if not edge[2]["logical_weight"]}
        self.resting = {silent[key][0] for key in self._on_cycles(harmless)}

    @staticmethod
    def _on_cycles(edges):
        graph = nx.DiGraph((u, v) for u, v, _ in edges.values())
        return {key for key, (u, v, _) in edges.items() if nx.has_path(graph, v, u)}

    @property
    def catastrophic(self):
        return any(self.edges[key][2]["logical_weight"] for key in self.cycle_edges)

    @property
    def completely_non_catastrophic(self):
        return len(self.cycle_edges) == 1

    @property
    def recursive(self):
        if not set(self.encoder["inputs"]) & set("LC"):
            return None
        layered = nx.DiGraph()
        layered.add_node("start")
        for key, (u, v, data) in self.edges.items():
            layered.add_edges_from(((u, spent), (v, spent + data["logical_weight"])) for spent in (0, 1))
            if u in self.cycle_states and key not in self.cycle_edges:
                layered.add_edge("start", (v, data["logical_weight"]))
        return not nx.descendants(layered, "start") & {(state, 1) for state in self.resting}

    @property
    def quasi_recursive(self):
        roles = self.encoder["inputs"]
        if "L" not in roles:
            return None
        for wire, letter in product(range(len(roles)), "XYZ"):
            if roles[wire] == "L":
                state, weights = self.edges["I" * wire + letter + "I" * (len(roles) - wire - 1)][1], []
                for _ in range(2 * len(self.graph)):
                    memory = iter(state)
                    _, state, data = self.edges["".join(next(memory) if role == "M" else "I" for role in roles)]
                    weights.append(data["physical_weight"])
                if not any(weights[len(self.graph) :]):
                    return False
        return True

    def verdicts(self):
        names = ("catastrophic", "completely_non_catastrophic", "recursive", "quasi_recursive")
        return {name: getattr(self, name) for name in names}

    def replay(self, edges):
        """Assert that reported edges are real and join up, and give their data."""
        for edge in edges:
            u, v, data = self.edges[edge["input"]]
            assert (edge["from"], edge["to"], edge["logical"], edge["physical"]) == (
                u,
                v,
                data["logical"],
                data["physical"],
            )
        assert [edge["to"] for edge in edges[:-1]] == [edge["from"] for edge in edges[1:]]
        return [self.edges[edge["input"]][2] for edge in edges]

    def counts(self, max_weight, paths="first-return", logical_weight=None):
        """Frame by frame, with dictionaries."""
        leaving = defaultdict(list)
        for key, (u, v, data) in self.edges.items():
            if key not in self.cycle_edges:
                leaving[u].append((v, data["physical_weight"], data["logical_weight"]))
        wanted = {1} if logical_weight else {0, 1, 2} if paths == "all" else {1, 2}
        counts, alive = [0] * (max_weight + 1), Counter((state, 0, 0) for state in self.cycle_states)
        while alive:
            following = Counter()
            for (state, weight, logical), count in alive.items():
                for target, more_weight, more_logical in leaving[state]:
                    key = (target, weight + more_weight, min(2, logical + more_logical))
                    if key[1] > max_weight:
                        continue
                    if target in self.cycle_states and key[2] in wanted:
                        counts[key[1]] += count
                    if target not in self.cycle_states or paths == "all":
                        following[key] += count
            alive = following
        return counts


def frames_anticommute(first, second):
    return not stim.PauliString(first).commutes(stim.PauliString(second))


def omega(generators, backward=False):
    """The paper's two formulas: over the frames after each memory operator, or over those up to it."""
    frames = [generator.lstrip("+-").split("|") for generator in generators]
    parts = [each[:j][::-1] if backward else each[j:] for each in frames for j in range(1, len(each))]
    return ["".join(str(sum(map(frames_anticommute, a, b)) % 2) for b in parts) for a in parts]


def rank(rows):
    """Of rows of 0 and 1."""
    basis = []
    for row in (int(row or "0", 2) for row in rows):
        for vector in basis:
            row = min(row, row ^ vector)
        basis += [row] * bool(row)
    return len(basis)


def pauli_rank(operators):
    """Of Pauli strings, up to sign; shorter ones are padded with I."""
    bits = str.maketrans({"I": "00", "X": "10", "Z": "01", "Y": "11"})
    return rank([letters(stim.PauliString(each)).translate(bits)[::-1] for each in operators])
