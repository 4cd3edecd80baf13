"""Codes to Clifford encoders to circuits. Exports the steps of the paper's construction, in order."""

from encoders.added_rows import find_chains
from encoders.code import validate
from encoders.completion import complete
from encoders.construction import construct
from encoders.memory import commutativity_matrix, memory_operators, memory_size
from encoders.recovery import recover_code
from encoders.shortening import shorten
from encoders.synthesis import synthesise

__all__ = [  # noqa: RUF022
    "validate",
    "shorten",
    "commutativity_matrix",
    "memory_size",
    "memory_operators",
    "construct",
    "find_chains",
    "complete",
    "synthesise",
    "recover_code",
]
