"""Run the named benchmarks, or all of them. --quick uses small sizes, only to show that they run."""

import argparse

from benchmarks import circuits, search, spectra, verdicts

BENCHMARKS = {"verdicts": verdicts, "circuits": circuits, "spectra": spectra, "search": search}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
parser.add_argument("--quick", action="store_true")
arguments = parser.parse_args()
for unknown in set(arguments.names) - set(BENCHMARKS):
    parser.error(f"no benchmark is named {unknown}")
for name in arguments.names or BENCHMARKS:
    print(f"## {name}", flush=True)
    BENCHMARKS[name].run(arguments.quick)
