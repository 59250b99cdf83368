"""Values from an independent NumPy and QuTiP model, through the executable."""

import csv
import math
import shlex

import pytest


def references(shared, name, topic):
    """The expected columns of each command line of a topic."""
    by_command = {}
    with open(shared / name, newline="") as file:
        for line in csv.DictReader(file):
            if line["topic"] == topic:
                words = tuple(word.replace("../shared", str(shared))
                              for word in shlex.split(line["arguments"]))
                by_command.setdefault(words, []).append(line)
    assert by_command
    return by_command


@pytest.mark.parametrize("name, topic, ranks", [
    *(("reference.csv", *case) for case in [
        ("cycle", 1), ("cycle", 2), ("liouvillian", 1), ("liouvillian", 2), ("liouvillian", 3),
        ("beyond", 1), ("rydberg", 1)]),
    ("reference-methods.csv", "mps", 1),
    ("reference-methods.csv", "states", 1), ("reference-methods.csv", "states", 2),
    ("reference-methods.csv", "weights", 1),
    ("reference-methods.csv", "rivals", 1), ("reference-methods.csv", "classical", 1),
    ("reference-methods.csv", "classical", 2)])
def test_reference_values(misca, shared, name, topic, ranks):
    for words, lines in references(shared, name, topic).items():
        row = misca.row([*words, "--ranks-per-row", ranks], ranks=ranks)
        assert (row["status"], row["ranks"]) == ("ok", str(ranks)), words
        for line in lines:
            error = abs(float(row[line["column"]] or math.nan) - float(line["expected"]))
            assert error <= float(line["tolerance"]), (words, line["column"], row[line["column"]])
