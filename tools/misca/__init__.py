"""Runs the program misca, and reads its result files into NumPy arrays.

    results = misca.run("qca", graph=networkx.path_graph(7), theta=[0.1, 0.2])
    results = misca.load("sweep.h5")
    results["p_mis"]                    # a column, with one value for each row
    results.series("curve/p_mis", 0)    # an array of row 0
    results.best_set(0)                 # in the graph's own labels
    results.to_pandas(), results.plot()
"""

from .errors import Error, InputError, MiscaWarning, ProgramNotFound, Stopped, TooLarge
from .results import Graph, Results, load
from .running import run

__version__ = "0.2.0"
__all__ = ["Error", "Graph", "InputError", "MiscaWarning", "ProgramNotFound", "Results", "Stopped",
           "TooLarge", "load", "run"]
