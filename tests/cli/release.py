"""The calls whose results stored/release-N holds, each with what is promised of its values.

identical: every bit. exact: to rounding. trajectories: the same jumps, so to rounding too.
estimated: P_MIS within its error. Any other word names the aim of an optimiser, which may
do better.

`python3 release.py N PROGRAM` adds what is missing there. PROGRAM must be release N.
"""

import json
import math
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

import h5py

from program import Program

STORED = Path(__file__).resolve().parent / "stored"
LONGEST_SERIES = 40  # Of a longer one, only that it exists is kept.
ATOMS = ("rydberg --graph atoms.csv --radius 7 --layout given --level 70 --spacing 6 --gamma 6P "
         "--phi 0.5 --rabi 2 --theta 0.3 --t 3")

CALLS = {
    "generate-families": ("identical", "generate --family connected --n 9,14 --k 3 --instances 2"),
    "generate-kings": ("identical", "generate --family kings --n 20 --filling 0.7 --seed 5"),
    "info-named": ("identical", "info --graph petersen --graph kings:5x4 --graph chain:40"),
    "info-gnp": ("identical", "info --family gnp --n 30 --k 4 --instances 2 --complement"),
    "info-regular": ("identical", "info --family regular --n 7,12 --k 3"),
    "info-unit-disk": ("identical", "info --family unit-disk --n 40 --k 4"),
    "pca-sample": ("identical", "pca --graph petersen --graph grid:5x6 --p 0.5,0.9 --runs 3000"),
    "pca-censored": ("identical", "pca --graph house --p 0.99 --max-steps 30 --seed 7"),
    "pca-rules": ("identical", "pca --family gnm --n 18 --k 3 --p 0.7 --rule greedy,luby,glauber"),
    "pca-glauber": ("identical", "pca --graph house --rule glauber --fugacity 3 --min-steps 20"),
    "pca-unproven": ("identical", "pca --n 300 --k 5 --p 0.5 --runs 70 --mis-effort 0"),
    "pca-given-size": ("identical", "pca --graph paw --graph ring:7 --mis-size 3"),
    "pca-exact": ("exact", "pca --graph house --graph ring:9 --method exact --p 0.5,0.999,1"),
    "solve-runs": ("identical", "solve --graph kings:7x7 --graph petersen --runs 200"),
    "solve-steps": ("identical", "solve --family gnm --n 80 --k 4 --runs 100 --stage-steps 16"),
    "solve-auto": ("identical", "solve --graph petersen --runs auto --stage-steps auto"),
    "qca-exact": ("exact", "qca --graph chain:9 --graph house --graph diamond --theta 0.1,0.4"),
    "qca-cycles": ("exact", "qca --graph ring:8 --graph star:4 --theta 0.3 --cycles 0,7"),
    "qca-max-cycles": ("exact", "qca --graph chain:7 --theta 0.3 --max-cycles 5,100"),
    "qca-measure": ("exact", "qca --graph diamond --graph chain:7 --theta 0.2 --measure"),
    "qca-drivers": ("exact", "qca --graph house --theta 0.3 --cycles 6 "
                    "--driver weighted,detuned,hopping,mixed,shrinking"),
    "qca-site-values": ("exact", "qca --graph paw --driver detuned --site-values 1,0,-1,2 "
                        "--strength 0.5 --initial 0100"),
    "qca-optimal": ("fewest cycles", "qca --graph chain:7 --theta optimal --target 0.8"),
    "qca-liouvillian": ("exact", "qca --graph chain:5 --graph paw --theta 0.3 --t 5 --cycles 3"),
    "qca-noise": ("exact", "qca --graph chain:4 --theta 0.3 --t 4 --cycles 5 --decay 0.01 "
                  "--dephasing 0,0.1 --method liouvillian"),
    "qca-full-space": ("exact", "qca --graph chain:3 --theta 0.3 --t 3 --cycles 2 --initial 111 "
                       "--space full --measure"),
    "qca-trajectories": ("trajectories", "qca --graph chain:7 --theta 0.3 --t 4,inf --cycles 5 "
                         "--method trajectories --trajectories 300"),
    "qca-noisy-trajectories": ("trajectories", "qca --graph house --theta 0.3 --t 3 --cycles 3 "
                               "--method trajectories --trajectories 200 --decay 0.02 "
                               "--dephasing 0.1 --driver pxp,mixed --measure"),
    "qca-too-large": ("exact", "qca --graph chain:41 --graph paw --method exact --memory 200M"),
    "relax-exact": ("exact", "relax --graph chain:9 --graph petersen --t 2,inf"),
    "relax-start": ("exact", "relax --graph house --initial 1111111 --t 2 --decay 0,0.1"),
    "relax-sample": ("identical", "relax --n 30 --k 3 --method sample --runs 500 --t 2,inf"),
    "spectrum-cycle": ("exact", "spectrum --graph chain:7 --graph diamond --theta 0.3"),
    "spectrum-stages": ("exact", "spectrum --graph paw --theta 0.3 --t 2 --driver pxp,hopping"),
    "spectrum-liouvillian": ("exact", "spectrum --graph chain:4 --of liouvillian --omega 0,0.3 "
                             "--decay 0.1"),
    "rydberg-given": ("exact", f"{ATOMS} --cycles 2 --verify"),
    "rydberg-repair": ("exact", f"{ATOMS} --cycles 1 --repair 3 --flip-rabi 10 --tails none"),
    "rydberg-trajectories": ("trajectories", f"{ATOMS} --cycles 1 --verify --method trajectories "
                             "--trajectories 100"),
    "rydberg-tuned": ("least error", "rydberg --graph chain:3 --cycles 2"),
    "rydberg-tuned-for-p-mis": ("highest p_mis", "rydberg --graph chain:3 --tune p_mis"),
    "rydberg-layout": ("widest gap", "rydberg --graph house --graph paw --layout search "
                       "--theta 0.3 --t 3 --cycles 1 --gamma 6P --phi 0.5 --rabi 2 --spacing 5"),
}

# Stopped within a row, so that each left a checkpoint.
INTERRUPTED = {
    "pca-stopped": ("identical", "pca --graph petersen --runs 100,1e6"),
    "solve-stopped": ("identical", "solve --graph kings:9x9 --runs 30000"),
    "solve-stopped-default": ("identical", "solve --graph kings:7x7"),
    "qca-stopped-trajectories": ("trajectories", "qca --graph chain:7 --theta 0.3 --cycles 8 "
                                 "--method trajectories --trajectories 4000"),
    "qca-stopped-krylov": ("exact", "qca --graph chain:15 --theta 0.2"),
    "qca-stopped-cycles": ("exact", "qca --graph chain:11 --theta 0.05 --max-cycles 2000"),
    "qca-stopped-angles": ("fewest cycles", "qca --graph chain:11 --theta optimal"),
    "qca-stopped-stages": ("exact", "qca --graph chain:7 --theta 0.3 --t 5 --cycles 60 "
                           "--decay 0.01 --driver shrinking"),
    "relax-stopped-exact": ("exact", "relax --graph chain:16 --t 300 --decay 0.5 --likeliest 5"),
    "relax-stopped-sample": ("identical", "relax --n 40 --k 3 --method sample --runs 1e5"),
    "rydberg-stopped": ("exact", f"{ATOMS} --cycles 30 --verify"),
}

SHARDED = {
    "pca-shards": ("identical", "pca --graph paw --n 12 --k 3 --instances 2 --p 0.5,0.8"),
    "qca-shards": ("exact", "qca --graph chain:5 --graph house --theta 0.2,0.3"),
    "solve-shards": ("identical", "solve --n 30 --k 3 --instances 3 --runs 64"),
}

# With a default that has changed since, so that a new shard has other rows.
SHARDED_BY_DEFAULT = {"solve-default-shards": ("identical", "solve --n 12 --k 3 --instances 2")}

SECOND_CALLS = {
    "info-hardness": ("exact", "info --family kings --n 39 --weights random:1:5"),
    "pca-weights": ("identical", "pca --graph house --weights 2,1,4,1,3,2,1 --p 0.7"),
    "qca-weights": ("exact", "qca --graph paw --weights 1,2,3,1 --theta 0.3 --correlations"),
    "qca-twin": ("exact", "qca --graph chain:7 --theta 0.3 --classical"),
    "qaoa-angles": ("exact", "qaoa --graph house --angles 0.4,0.7,0.3"),
}
SECOND_INTERRUPTED = {
    "metropolis-stopped": ("identical", "pca --graph petersen --rule metropolis --runs 1e5"),
    "pca-stopped-exact": ("exact", "pca --graph chain:16 --method exact"),
    "search-stopped": ("identical", "solve --family regular --n 400 --k 3 --mis-effort 0 "
                       "--search-effort 0.05"),
    "twin-stopped": ("trajectories", "qca --graph kings:5x5 --classical --method trajectories "
                     "--theta 0.3 --cycles 200 --trajectories 2e4"),
    "sparse-stopped": ("estimated", "qca --graph chain:11 --method sparse --theta 0.3 "
                       "--cycles 100"),
    "mps-stopped": ("estimated", "qca --graph chain:11 --method mps --theta 0.3 --cycles 30"),
    "evolve-stopped": ("exact", "evolve --graph chain:7 --omega 0.3 --t 1e4 --points 5"),
    "spectrum-stopped": ("exact", "spectrum --graph chain:7 --theta 0.3 --t 5 --eigenvalues 2"),
    "anneal-stopped": ("exact", "anneal --graph chain:11 --t 1500"),
    "qaoa-stopped": ("largest mean", "qaoa --graph chain:13 --layers 5"),
}
CALLS |= SECOND_CALLS
INTERRUPTED |= SECOND_INTERRUPTED


def folder_of(name):
    return STORED / ("release-2" if name in SECOND_CALLS | SECOND_INTERRUPTED else "release-1")


def released_rows():
    """By the name of their call."""
    rows = {}
    for path in STORED.glob("release-*/rows.jsonl"):
        for name, row in map(json.loads, path.read_text().splitlines()):
            rows.setdefault(name, []).append(row)
    return rows


def unpack(misca, name):
    shutil.unpack_archive(folder_of(name) / f"{name}.tar.gz", misca.folder)


def plain(values):
    return [value.decode() if isinstance(value, bytes) else value for value in values.tolist()]


def ragged(group, index):
    return plain(group["values"][slice(*group["offsets"][index:index + 2])].ravel())


def read_rows(path):
    """Each row's filled columns and series, and its graph's edges."""
    with h5py.File(path) as file:
        columns = {name: plain(item[()]) for name, item in file["results"].items()
                   if name not in ("seconds", "ranks", "threads")}
        rows = [{name: value for name, value in zip(columns, values)
                 if value != "" and not (isinstance(value, float) and math.isnan(value))}
                for values in zip(*columns.values())]
        graphs = plain(file["graphs/graph_index"][()])
        for index, row in enumerate(rows):
            series = {name: ragged(file["series"][name], index)
                      for name in file["series"].attrs["series"]}
            if row["graph_index"] in graphs:
                series["graph/edges"] = ragged(file["graphs/edges"],
                                               graphs.index(row["graph_index"]))
            for group in ("maximal_sets/", "steady/"):  # Rounding orders the equally likely ones.
                names = [name for name in series if name.startswith(group) and series[name]]
                for name in sorted(names, key=lambda name: name.endswith("bits")):
                    series[name] = [v for _, v in sorted(zip(series[group + "bits"], series[name]))]
            row.update({name: values for name, values in series.items() if values})
    return rows


def stop_within_a_row(misca, call):
    for limit in (0.8 ** step for step in range(20)):  # As late as possible.
        shutil.rmtree(misca.folder / "a.h5.partial", ignore_errors=True)
        misca.run(f"{call} --output a.h5 --overwrite --time-limit {limit}", code=(0, 75))
        if list(misca.folder.glob("a.h5.partial/*.checkpoint")):
            return ["a.h5.partial"]
    raise RuntimeError(f"no checkpoint from {call}")


def record(misca, name, call):
    shutil.copy(STORED / "release-1/atoms.csv", misca.folder)
    misca.run(f"{call} --output whole.h5", code=(0, 3))
    files = stop_within_a_row(misca, call) if name in INTERRUPTED else []
    for shard in (1, 2) if name in SHARDED | SHARDED_BY_DEFAULT else ():
        misca.run(f"{call} --shard {shard}/2 --output {shard}.h5")
        files.append(f"{shard}.h5")
    if files:
        with tarfile.open(folder_of(name) / f"{name}.tar.gz", "w:gz") as archive:
            for file in files:
                archive.add(misca.folder / file, file)
    with open(folder_of(name) / "rows.jsonl", "a") as lines:
        for row in read_rows(misca.folder / "whole.h5"):
            kept = {key: None if isinstance(value, list) and len(value) > LONGEST_SERIES else value
                    for key, value in row.items()}
            print(json.dumps([name, kept], separators=(",", ":")), file=lines)


if __name__ == "__main__":
    release, program = sys.argv[1:]
    recorded = released_rows()
    for name, (_, call) in (CALLS | INTERRUPTED | SHARDED | SHARDED_BY_DEFAULT).items():
        if name not in recorded and folder_of(name).name == f"release-{release}":
            with tempfile.TemporaryDirectory() as folder:
                record(Program(program, Path(folder)), name, call)
