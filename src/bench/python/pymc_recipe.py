"""Runs the PyMC recipe of docs/python.md, and compares its samplers by the least bulk ESS for a second of sampling.

Run it from the project's folder, with PyMC and the wheel installed.
"""

import re
import statistics
from pathlib import Path

import arviz
import pymc as pm

recipe: dict = {}
exec(re.findall(r"(?s)```python\n(.*?)```", Path("docs/python.md").read_text())[1], recipe)
print(recipe["result"])

with recipe["model"]:
    samplers = {"Metropolis": pm.Metropolis(), "blocks": recipe["steps"], "NUTS": pm.NUTS()}
    speeds: dict = {name: [] for name in samplers}
    for seed in range(3):
        for name, step in samplers.items():
            run = pm.sample(3000 if name == "NUTS" else 10000, step=step, cores=1, random_seed=seed, progressbar=False)
            least = float(arviz.summary(run)["ess_bulk"].min())
            speeds[name].append(least / run.sample_stats.attrs["sampling_time"])
            print(name, "least ESS", least, "means", arviz.summary(run)["mean"].tolist())
for name, own in speeds.items():
    print(name, "/ Metropolis:", statistics.median(a / b for a, b in zip(own, speeds["Metropolis"])))
