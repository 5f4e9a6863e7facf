"""Prints the table of measured systems in docs/data.md: `koopman train --data` beside ARX and pykoop.

The folder holds NAME-train.csv and NAME-test.csv for each system, each one episode with `x_` and `u_`
columns. Every model is stepped by the NumPy code here, so none is scored by its own library.
"""

import argparse
import itertools
import json
import resource
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

HORIZON = 20
ARX_LAGS = (1, 2, 5, 10)
PYKOOP_DELAYS, PYKOOP_ORDERS = (0, 1, 4, 9), (1, 2, 3)
# Forecasts start from this row on. A model that reaches back further finds the first row repeated.
FIRST_START = 12

Array = np.ndarray
# A model as three functions: from rows to z, from z and rows to the next z, and from z to the first state.
Stepper = tuple[Callable[[Array], Array], Callable[[Array, Array], Array], Callable[[Array], Array]]


def read(path: Path) -> tuple[Array, Array]:
    table = np.genfromtxt(path, delimiter=",", names=True)
    x, u = (np.column_stack([table[name] for name in table.dtype.names if name.startswith(kind)]) for kind in ("x_", "u_"))
    return x, np.nan_to_num(u)


def past(values: Array, rows: Array, lags: range) -> list[Array]:
    return [values[np.maximum(rows - lag, 0)] for lag in lags]


def errors(stepper: Stepper, x: Array) -> Array:
    """The first state's RMS error at the horizon from every start, and over one free run."""
    lift, step, project = stepper
    with np.errstate(all="ignore"):
        starts = np.arange(FIRST_START, len(x) - HORIZON)
        z = lift(starts)
        for ahead in range(HORIZON):
            z = step(z, starts + ahead)
        misses, z = [project(z) - x[starts + HORIZON, 0], []], lift(starts[:1])
        for row in range(FIRST_START, len(x) - 1):
            z = step(z, np.array([row]))
            misses[1].append(project(z)[0] - x[row + 1, 0])
        return np.nan_to_num([np.sqrt(np.mean(np.square(miss))) for miss in misses], nan=np.inf, posinf=np.inf)


def arx(lags: int, train: tuple[Array, Array], x: Array, u: Array) -> Stepper:
    def terms(z: Array, inputs: Array, rows: Array) -> Array:
        return np.hstack([z, *past(inputs, rows, range(lags)), np.ones((len(rows), 1))])

    rows = np.arange(lags - 1, len(train[0]) - 1)
    regressors = terms(np.hstack(past(train[0], rows, range(lags))), train[1], rows)
    gains = np.linalg.lstsq(regressors, train[0][rows + 1], rcond=None)[0]
    return (
        lambda rows: np.hstack(past(x, rows, range(lags))),
        lambda z, rows: np.hstack([terms(z, u, rows) @ gains, z])[:, : z.shape[1]],
        lambda z: z[:, 0],
    )


def edmd(delays: int, order: int, train: tuple[Array, Array], x: Array, u: Array) -> Stepper:
    """pykoop's extended DMD on standardised signals: monomials of the state, and delays of everything."""
    import pykoop

    both = np.hstack(train)
    mean, scale = both.mean(axis=0), both.std(axis=0)
    monomials = pykoop.SplitPipeline(lifting_functions_state=[("monomials", pykoop.PolynomialLiftingFn(order=order))])
    pipeline = pykoop.KoopmanPipeline(
        lifting_functions=[("split", monomials), ("delays", pykoop.DelayLiftingFn(delays, delays))],
        regressor=pykoop.Edmd(alpha=1e-6),
    ).fit((both - mean) / scale, n_inputs=u.shape[1])
    gains = pipeline.regressor_.coef_
    lifted, size = pipeline.transform((np.hstack([x, u]) - mean) / scale), gains.shape[1]
    return (
        lambda rows: lifted[rows - delays, :size],
        lambda z, rows: np.hstack([z, lifted[rows - delays, size:]]) @ gains,
        lambda z: mean[0] + scale[0] * z[:, 0],
    )


def ours(model: dict, x: Array, u: Array) -> Stepper:
    (xm, xs), (um, us) = (np.array([[c["mean"], c["scale"]] for c in model[key]]).T for key in ("states", "inputs"))
    x, u, a, b = (x - xm) / xs, (u - um) / us, np.array(model["a"]), np.array(model["b"])
    lags = model.get("lags", {"states": 1, "inputs": 1})

    def lift(rows: Array) -> Array:
        earlier = past(x, rows, range(1, lags["states"])) + past(u, rows, range(1, lags["inputs"]))
        # A network that was fitted to a log reads the states, then the whole past.
        psi = np.hstack([x[rows], *earlier])[:, : len(model["lifting"]["features"])]
        for index, layer in enumerate(model["lifting"]["layers"]):
            psi = (np.tanh(psi) if index else psi) @ np.transpose(layer["weights"]) + layer["bias"]
        return np.hstack([np.ones((len(rows), 1)), x[rows], psi, *earlier])

    def step(z: Array, rows: Array) -> Array:
        products = (z[:, :, None] * u[rows, None, :]).reshape(len(rows), -1)
        return z @ a.T + products[:, : b.shape[1]] @ b.T

    return lift, step, lambda z: xm[0] + xs[0] * z[:, 1]


def fit(koopman: str, log: Path, seed: int) -> tuple[dict, float]:
    """The model that the command gives with no other flags, and its CPU seconds."""
    with tempfile.TemporaryDirectory() as folder:
        out, before = Path(folder, "model.json"), resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([koopman, "train", "--data", log, "--seed", str(seed), "--out", out], check=True, capture_output=True)
        return json.loads(out.read_text()), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])


def describe(model: dict) -> str:
    return f"lifted {model['form']}" if model["lifting"]["layers"] else "ARX"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--koopman", default="target/release/koopman")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()

    print("| system | rows | ARX | pykoop | `koopman` | chosen | CPU seconds |\n|---|---|---|---|---|---|---|")
    ratios = []
    for log in sorted(arguments.folder.glob("*-train.csv")):
        name = log.name.removesuffix("-train.csv")
        train, (x, u) = read(log), read(log.with_name(f"{name}-test.csv"))
        # The peers get their best setting for each figure, chosen on the test file.
        plain = np.min([errors(arx(lags, train, x, u), x) for lags in ARX_LAGS], axis=0)
        settings = itertools.product(PYKOOP_DELAYS, PYKOOP_ORDERS)
        peer = np.min([errors(edmd(*setting, train, x, u), x) for setting in settings], axis=0)
        models, seconds = zip(*(fit(arguments.koopman, log, seed) for seed in range(1, arguments.seeds + 1)))
        own = np.median([errors(ours(model, x, u), x) for model in models], axis=0)
        figures = " | ".join(f"{ahead:.3g} / {free:.3g}" for ahead, free in (plain, peer, own))
        chosen = ", ".join(sorted({describe(model) for model in models}))
        print(f"| {name} | {len(train[0]):,} | {figures} | {chosen} | {max(seconds):.0f} |", flush=True)
        ratios.append([peer / plain, own / plain])
    means = " | ".join(f"{ahead:.2f} / {free:.2f}" for ahead, free in np.exp(np.mean(np.log(ratios), axis=0)))
    print(f"| geometric mean, against ARX | | 1 / 1 | {means} | | |")


if __name__ == "__main__":
    main()
