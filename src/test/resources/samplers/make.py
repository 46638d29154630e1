"""Runs CmdStan, PyMC and emcee, and writes their files here, each with the figures that ArviZ gives for it.

The data are the eight schools of Rubin (1981).
"""

import shutil
import sys
import tempfile
from pathlib import Path

import arviz as az
import cmdstanpy
import emcee
import numpy as np
import pymc as pm

HERE = Path(__file__).resolve().parent
EFFECTS = np.array([28.0, 8, -3, 7, -1, 1, 18, 12])
ERRORS = np.array([15.0, 10, 16, 11, 9, 11, 10, 18])
DRAWS = int(sys.argv[1]) if len(sys.argv) > 1 else 150
MODEL = """
data { vector[8] y; vector[8] se; }
parameters { real mu; real<lower=0> tau; vector[8] raw; }
transformed parameters { vector[8] theta = mu + tau * raw; }
model { mu ~ normal(0, 5); tau ~ cauchy(0, 5); raw ~ std_normal(); y ~ normal(theta, se); }
"""


def write_figures(name, draws):
    """The draws have the axes (chain, draw, parameter)."""
    data = az.convert_to_dataset(np.asarray(draws))
    figures = [az.rhat(data), az.ess(data, method="bulk"), az.ess(data, method="tail", prob=(0.05, 0.95))]
    np.savetxt(HERE / f"{name}.tsv", np.column_stack([next(iter(one.values())) for one in figures]), "%.9g", "\t")


def keep(name, files):
    """Copies Stan's files without the folder that it ran in."""
    shutil.rmtree(HERE / name, ignore_errors=True)
    (HERE / name).mkdir()
    for file in map(Path, files):
        text = file.read_text().replace(f"{file.parent}/", "")
        (HERE / name / file.name).write_text(text)


def stan(folder):
    (folder / "schools.stan").write_text(MODEL)
    cmdstanpy.write_stan_json(folder / "schools.json", {"y": EFFECTS, "se": ERRORS})
    model = cmdstanpy.CmdStanModel(stan_file=folder / "schools.stan")
    common = {"data": str(folder / "schools.json"), "seed": 1, "output_dir": folder, "sig_figs": 6}
    fit = model.sample(chains=2, iter_sampling=DRAWS, show_progress=False, adapt_delta=0.95, **common)
    keep("cmdstan", fit.runset.csv_files)
    write_figures("cmdstan", fit.draws()[:, :, 7:].swapaxes(0, 1))
    laplace = model.laplace_sample(draws=60, **common)
    keep("laplace", laplace._runset.csv_files + laplace.mode.runset.csv_files)
    keep("pathfinder", model.pathfinder(draws=100, **common)._runset.csv_files)
    keep("variational", model.variational(draws=60, **common).runset.csv_files)


def pymc():
    with pm.Model():
        theta = pm.Normal("theta", pm.Normal("mu", 0, 5), pm.HalfCauchy("tau", 5), shape=8)
        pm.Normal("y", theta, ERRORS, observed=EFFECTS)
        fit = pm.sample(DRAWS, tune=300, chains=2, cores=1, random_seed=1, progressbar=False)
    fit.to_netcdf(HERE / "pymc.nc")
    write_figures("pymc", np.dstack([fit.posterior[name] for name in ["mu", "tau", "theta"]]))
    (HERE / "pymc-divergences.txt").write_text(str(int(fit.sample_stats["diverging"].sum())))


def walkers():
    np.random.seed(1)
    (HERE / "emcee.h5").unlink(missing_ok=True)
    sampler = emcee.EnsembleSampler(8, 3, lambda x: -x @ x / 2, backend=emcee.backends.HDFBackend(HERE / "emcee.h5"))
    sampler.run_mcmc(np.random.normal(size=(8, 3)), DRAWS)
    np.save(HERE / "emcee-flat.npy", sampler.get_chain(flat=True))
    write_figures("emcee", sampler.get_chain().swapaxes(0, 1))


with tempfile.TemporaryDirectory() as scratch:
    stan(Path(scratch))
pymc()
walkers()
