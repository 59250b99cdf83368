"""Reads misca's result files into NumPy arrays.

    results = misca.load("sweep.h5")
    results["p_mis"]                    # a column, with one value for each row
    results.series("curve/p_mis", 0)    # an array of row 0
    results.graph(0).edges
"""

from .results import Graph, Results, load

__all__ = ["Graph", "Results", "load"]
