"""Which command runs each config of input/paper/, and how the quick form shrinks it."""

from __future__ import annotations

from dataclasses import dataclass

from runner import ROOT

CONFIGS = ROOT / "input" / "paper"


@dataclass(frozen=True)
class Study:
    name: str  # of its config, and of its result file
    command: str
    quick: str = ""  # options that override the config

    def arguments(self, quick: bool) -> list[str]:
        return [self.command, "--config", str(CONFIGS / f"{self.name}.ini"),
                *(self.quick.split() if quick else [])]


#: The paper does not say how it draws its random graphs, so the steps are fitted for two families.
FAMILIES = ["connected", "gnm"]

PCA_GRID = [Study(f"pca-n{n}", "pca", "--instances 3 --runs 200") for n in (10, 14, 18, 22, 26)]

STUDIES = [
    *PCA_GRID,
    *(Study(f"steps-n-{family}", "pca", "--instances 20") for family in FAMILIES),
    *(Study(f"steps-k-{family}", "pca", "--instances 20") for family in FAMILIES),
    Study("relaxation", "relax", "--n 10:20:2 --instances 3"),
    Study("cycles-chains", "qca"),
    Study("cycles-unit-disk", "qca", "--n 5:9:1 --instances 2"),
    Study("failures", "qca", "--n 5:7:1 --instances 2"),
    Study("chain7", "qca"),
    Study("appendix-pca", "pca"),
    Study("appendix-chains", "qca"),
    Study("appendix-angles", "qca"),
]
