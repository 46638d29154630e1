"""The models on which NUTS is measured, each written once for both NumPyro and PyMC.

A model is a function of a seeded generator, which simulates the data. It returns a function of a `Library`.
"""

import numpy as np
from scipy.special import expit


class Library:
    """What the models need of a library. `flipped` swaps the centred and the non-centred forms."""

    def __init__(self, flipped=False):
        self.flipped = flipped

    def effects(self, name, mean, scale, shape, centred):
        if centred != self.flipped:
            return self.sample(name, "Normal", mean, scale, shape=shape)
        return mean + scale * self.sample(name, "Normal", 0, 1, shape=shape)

    def series(self, name, scale, length, centred):
        if centred != self.flipped:
            return self.random_walk(name, scale, length)
        return scale * self.math.cumsum(self.sample(name, "Normal", 0, 1, shape=(length,)))


class InNumPyro(Library):
    def __init__(self, flipped=False):
        import jax.numpy
        import numpyro

        super().__init__(flipped)
        self.math, self.numpyro, self.families = jax.numpy, numpyro, numpyro.distributions

    def sample(self, name, family, *arguments, shape=()):
        return self.numpyro.sample(name, getattr(self.families, family)(*arguments).expand(shape))

    def random_walk(self, name, scale, length):
        return self.numpyro.sample(name, self.families.GaussianRandomWalk(scale, length))

    def observe(self, values, family, *arguments):
        self.numpyro.sample("y", getattr(self.families, family)(*arguments), obs=values)

    def observe_successes(self, values, trials, logits):
        family = self.families.Binomial(trials, logits=logits) if trials > 1 else self.families.Bernoulli(logits=logits)
        self.numpyro.sample("y", family, obs=values)


class InPyMC(Library):
    def __init__(self, flipped=False):
        import pymc
        import pytensor.tensor

        super().__init__(flipped)
        self.math, self.pm = pytensor.tensor, pymc

    def sample(self, name, family, *arguments, shape=()):
        return getattr(self.pm, family)(name, *arguments, shape=shape)

    def random_walk(self, name, scale, length):
        return self.pm.GaussianRandomWalk(name, 0, scale, init_dist=self.pm.Normal.dist(0, scale), shape=length)

    def observe(self, values, family, *arguments):
        getattr(self.pm, family)("y", *arguments, observed=values)

    def observe_successes(self, values, trials, logits):
        if trials > 1:
            self.pm.Binomial("y", trials, logit_p=logits, observed=values)
        else:
            self.pm.Bernoulli("y", logit_p=logits, observed=values)


def weak(rng, groups=1000):
    """Centred groups with ten trials each."""
    successes = rng.binomial(10, expit(rng.normal(-1, 0.35, groups)))

    def model(m):
        mean, scale = m.sample("mu", "Normal", 0, 5), m.sample("s", "HalfNormal", 1)
        m.observe_successes(successes, 10, m.effects("u", mean, scale, (groups,), centred=True))

    return model


def slopes(rng):
    """Non-centred intercepts and slopes of 300 groups, on a predictor far from 0."""
    x = np.arange(10.0, 20)
    y = rng.normal(rng.normal(2, 2, (300, 1)) + rng.normal(0.5, 0.3, (300, 1)) * x, 0.5)

    def model(m):
        mean, scale = m.sample("mu", "Normal", 0, 5, shape=(2,)), m.sample("s", "HalfNormal", 2, shape=(2,))
        u, v = (m.effects(name, mean[k], scale[k], (300,), centred=False) for k, name in enumerate("uv"))
        m.observe(y, "Normal", u[:, None] + v[:, None] * x, m.sample("e", "HalfNormal", 1))

    return model


def items(rng):
    """The answers of 400 people to 20 items, each of which has a difficulty and a discrimination."""
    right = rng.binomial(1, expit(rng.lognormal(0, 0.3, 20) * (rng.normal(size=(400, 1)) - rng.normal(size=20))))

    def model(m):
        ability = m.effects("t", 0, m.sample("st", "HalfCauchy", 2), (400,), centred=True)
        slope = m.math.exp(m.effects("a", 0, m.sample("sa", "HalfCauchy", 2), (20,), centred=True))
        level = m.effects("b", m.sample("mb", "Normal", 0, 5), m.sample("sb", "HalfCauchy", 2), (20,), centred=True)
        m.observe_successes(right, 1, slope * (ability[:, None] - level))

    return model


def volatility(rng):
    """Stochastic volatility over 500 days."""
    returns = rng.normal(0, np.exp(rng.normal(0, 0.12, 500).cumsum() / 2))

    def model(m):
        log_variance = m.series("h", m.sample("s", "Exponential", 5), 500, centred=True)
        m.observe(returns, "Normal", 0, m.math.exp(log_variance / 2))

    return model


def crossed(rng):
    """Counts with non-centred effects of 400 rows and 60 columns."""
    row, column, x = rng.integers(400, size=8000), rng.integers(60, size=8000), rng.normal(size=8000)
    counts = rng.poisson(np.exp(1 + 0.3 * x + rng.normal(0, 0.6, 400)[row] + rng.normal(0, 0.4, 60)[column]))

    def model(m):
        b, scale = m.sample("b", "Normal", 0, 5, shape=(2,)), m.sample("s", "HalfNormal", 1, shape=(2,))
        u, v = m.effects("u", 0, scale[0], (400,), centred=False), m.effects("v", 0, scale[1], (60,), centred=False)
        m.observe(counts, "Poisson", m.math.exp(b[0] + b[1] * x + u[row] + v[column]))

    return model


def easy(rng):
    """A logistic regression on 50 independent predictors."""
    x = rng.normal(size=(2000, 50))
    y = rng.binomial(1, expit(x @ rng.normal(0, 0.1, 50)))
    return lambda m: m.observe_successes(y, 1, m.math.dot(x, m.sample("b", "Normal", 0, 1, shape=(50,))))


def curves(rng):
    """Logistic growth of 60 subjects, each with its own height, midpoint and rate."""
    age = np.linspace(0, 10, 9)

    def growth(math, p):
        return math.exp(p[:, :1]) / (1 + math.exp((p[:, 1:2] - age) * math.exp(p[:, 2:])))

    y = rng.normal(growth(np, rng.normal([3, 5.5, -0.4], [0.25, 0.8, 0.2], (60, 3))), 0.5)

    def model(m):
        mean = m.sample("mu", "Normal", np.array([3, 5, 0.0]), 1, shape=(3,))
        own = m.effects("p", mean, m.sample("s", "HalfNormal", 1, shape=(3,)), (60, 3), centred=False)
        m.observe(y, "Normal", growth(m.math, own), m.sample("e", "HalfNormal", 1))

    return model


def nested(rng):
    """Pupils in 8 classes of each of 50 schools."""
    y = rng.normal(50 + rng.normal(0, 4, (50, 1, 1)) + rng.normal(0, 3, (50, 8, 1)), 6, (50, 8, 20))

    def model(m):
        scale = m.sample("s", "HalfNormal", 10, shape=(3,))
        school = m.effects("school", m.sample("mu", "Normal", 50, 20), scale[0], (50,), centred=False)
        room = m.effects("class", school[:, None], scale[1], (50, 8), centred=False)
        m.observe(y, "Normal", room[:, :, None], scale[2])

    return model


def steps(rng):
    """Counts over 400 weeks, whose log rate is a random walk that is written by its steps."""
    counts = rng.poisson(np.exp(2.5 + rng.normal(0, 0.06, 400).cumsum()))

    def model(m):
        level = m.series("step", m.sample("s", "HalfNormal", 0.5), 400, centred=False)
        m.observe(counts, "Poisson", m.math.exp(m.sample("start", "Normal", 0, 5) + level))

    return model


def schools(rng):
    """The eight schools of Rubin (1981), non-centred as the manuals advise."""
    y, error = np.array([28.0, 8, -3, 7, -1, 1, 18, 12]), np.array([15.0, 10, 16, 11, 9, 11, 10, 18])

    def model(m):
        mean, scale = m.sample("mu", "Normal", 0, 5), m.sample("tau", "HalfCauchy", 5)
        m.observe(y, "Normal", m.effects("theta", mean, scale, (8,), centred=False), error)

    return model


def stores(rng):
    """Sales of 150 stores with unequal amounts of data, and an intercept and two slopes for each."""
    store = np.repeat(np.arange(150), rng.geometric(1 / 15, 150))
    x = np.column_stack([np.ones(len(store)), rng.normal(1.5, 0.3, len(store)), rng.random(len(store)) < 0.3])
    y = rng.normal((x * rng.normal([5, -1.5, 0.4], [0.8, 0.4, 0.2], (150, 3))[store]).sum(axis=1), 0.3)

    def model(m):
        mean, scale = m.sample("mu", "Normal", 0, 5, shape=(3,)), m.sample("s", "HalfNormal", 1, shape=(3,))
        own = m.effects("b", mean, scale, (150, 3), centred=True)
        m.observe(y, "Normal", (x * own[store]).sum(axis=1), m.sample("e", "HalfNormal", 1))

    return model


def spline(rng):
    """A smooth curve on 40 overlapping basis functions, beside 10 correlated predictors."""
    basis = np.exp(-0.5 * ((rng.random((1000, 1)) - np.linspace(0, 1, 40)) / 0.06) ** 2)
    x = rng.normal(size=(1000, 1)) + 0.4 * rng.normal(size=(1000, 10))
    y = rng.normal(basis @ rng.normal(0, 0.5, 40) + x @ rng.normal(0, 0.3, 10), 0.5)

    def model(m):
        weights = m.effects("w", 0, m.sample("s", "HalfNormal", 1), (40,), centred=False)
        mean = m.math.dot(basis, weights) + m.math.dot(x, m.sample("b", "Normal", 0, 1, shape=(10,)))
        m.observe(y, "Normal", m.sample("a", "Normal", 0, 5) + mean, m.sample("e", "HalfNormal", 1))

    return model


MODELS = {
    model.__name__: model
    for model in (weak, slopes, items, volatility, crossed, easy, curves, nested, steps, schools, stores, spline)
}
