import argparse
import os

from benchmarks import chapters, explorers, lattice, peaks

PARTS = {
    "peaks": peaks.main,
    "lattice": lattice.against_sweep,
    "scaling": lattice.scaling,
    "eon": lattice.against_eon,
    "explorers": explorers.main,
    "chapters": chapters.main,
}

parser = argparse.ArgumentParser(description="Measure speed and memory on one core.")
parser.add_argument("part", nargs="*", help=f"any of {', '.join(PARTS)}; default: all")
wanted = parser.parse_args().part or list(PARTS)
if unknown := set(wanted) - set(PARTS):
    parser.error(f"no part named {', '.join(unknown)}; choose from {', '.join(PARTS)}")
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
else:
    print("This system cannot hold a process to one core, so ensembles will use more.")
for name in wanted:
    print(f"\n{name}", flush=True)
    PARTS[name]()
