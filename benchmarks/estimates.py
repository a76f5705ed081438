"""Estimated and real seconds of simulation, for each simulator and kind of state."""

from __future__ import annotations

from benchmarks.measuring import measured, print_table
from benchmarks.simulation import command
from benchmarks.speed import PLAIN_AER

_AER, _KARATE = f"--backend '{PLAIN_AER}'", "example:karate -s 16 -t 26"
_VALUES = ",".join(map(str, [*range(23), 7]))
CASES = {
    "connect, 512 vertices": "connect implicit:hypercube:9 -s 0 -t 3 --max-length 9",
    "connect, moments": "connect implicit:cycle:250 -s 0 -t 3 --max-length 4 --readout moments",
    "connect, phase estimation": "connect implicit:cycle:60 -s 0 -t 3 --readout phase-estimation",
    "edge, 200 vertices": "edge implicit:cycle:200 -s 0 -t 30",
    "path, 128 vertices": "path implicit:hypercube:7 -s 0 -t 127",
    "detect, 8 vertices": "detect implicit:cycle:8 --pattern star:1,1,2",
    "detect, 128 vertices": "detect implicit:cycle:128 --pattern claw",
    "formula, 6,561 inputs": f"formula 'balanced(maj, 8)' --input {'110' * 3**7}",
    "formula, coined walk": f"formula 'balanced(maj, 4)' --input {'110' * 27} --method walk",
    "glued trees, height 11": "glued-trees --height 11",
    "subset, 24 values": f"subset {_VALUES} --size 2 --property equal --walk-size 4",
    "clique, 34 vertices": "clique example:karate --size 3 --walk-size 3",
    "clique, recursive": "clique example:florentine --size 3 --method recursive",
    "plain Aer, 34 vertices": f"connect {_KARATE} {_AER}",
    "plain Aer, 77 vertices": f"connect example:les-miserables -s Napoleon -t Gavroche {_AER}",
    "plain Aer, 256 vertices": f"connect implicit:hypercube:8 -s 0 -t 3 --max-length 2 {_AER}",
    "all-to-all, 34 vertices": f"connect {_KARATE} --backend all-to-all",
    "all-to-all, glued trees": "glued-trees --height 6 --backend all-to-all",
    "all-to-all, subset": "subset 3,1,2,1,0 --size 2 --property equal --backend all-to-all",
    "noise, glued trees": "glued-trees --height 2 --backend fake_kingston",
    "noise, trajectories": "connect implicit:cycle:20 -s 0 -t 2 --max-length 2 --shots 8 --force "
    "--backend fake_boston",
}


def row(name: str) -> list[object]:
    _, real, estimated = measured(command, f"run {CASES[name]}")[0]
    return [name, real, estimated, estimated / real]


if __name__ == "__main__":
    print_table(["Run", "Seconds", "Estimated", "Ratio"], map(row, CASES))
