"""Repeats the studies of the paper: see tools/reproduce and docs/paper.md."""
