"""Prints the tables of docs/performance.md. Run it through scripts/bench."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

import chromium
import ipopt
import peers

PLANTS = ["pendulum", "arm", "quadrotor"]
FORMS = ["linear", "bilinear"]
PAPER_ARM = {"mpc": {"horizon": 15, "block": 1}}
STATE_LIMITS = [
    ("quadrotor, z ≥ −0.5 m", "quadrotor", {"x_z": [-0.5, None]}),
    ("arm, q1 ≤ 0.5 rad", "arm", {"x_q1": [None, 0.5]}),
    ("pendulum, ω ≤ 50 rad/s", "pendulum", {f"x_omega{number}": [None, 50] for number in range(1, 6)}),
]
ROUNDS = 3
BUILD = Path(__file__).resolve().parent.parent / "target"


def measure(command, plant, fields=None, *options):
    arguments = [BUILD / "release/examples/measure", command, plant, json.dumps(fields or {}), *options]
    return json.loads(subprocess.run(arguments, stdout=subprocess.PIPE, check=True).stdout)


def timed(*cases):
    """Runs the cases in turn, several times over, and keeps each step's least time.

    A case is a plant, scenario fields and options. Taking turns keeps other load out of the ratios.
    """
    rounds = [[measure("steps", *case) for case in cases] for _ in range(ROUNDS)]
    return [{**runs[0], "step_us": np.min([run["step_us"] for run in runs], axis=0)} for runs in zip(*rounds)]


def median(run):
    return np.median(run["step_us"])


def saturating(plant, fields=None):
    """Adds input limits that the free run would pass on a fifth of its steps."""
    run = measure("steps", plant, fields)
    limits = np.percentile(run["inputs"], [10, 90], axis=0).T
    return {**(fields or {}), "limits": dict(zip(run["input_names"], limits.tolist()))}


def table(title, header, rows):
    def cell(value):
        return value if isinstance(value, str) else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(cell, row))} |", flush=True)


def against_osqp():
    def rows():
        for adapter in ["filter", "paper"]:
            fields = {**PAPER_ARM, "adapter": adapter}
            problems = measure("problems", "arm", fields)
            rounds = [(measure("steps", "arm", fields)["step_us"], *peers.time_osqp(problems)) for _ in range(ROUNDS)]
            our_rounds, their_rounds, distances = zip(*rounds)
            ours, theirs = (np.median(np.min(times, axis=0)) for times in (our_rounds, their_rounds))
            yield f"`{adapter}`", ours, theirs, theirs / ours, f"{distances[0]:.0e}"

    table("Against OSQP", ["adapter", "whole step, µs", "OSQP, µs", "ratio", "inputs differ by"], rows())


def qp_round(plant, fields):
    """The steps of a run, and each solver's time on each."""
    run = measure("problems", plant, fields)
    (cold, distance), (warm, _) = (peers.time_daqp(run, warm, slacks=True) for warm in (False, True))
    assert distance < 1e-4, f"DAQP's answers are {distance} from ours"
    own_soft = min((peers.time_daqp(run, warm, slacks=False)[0] for warm in (False, True)), key=np.mean)
    return run["steps"], [run["active_set_us"], min(cold, warm, key=np.mean), own_soft, run["clarabel_us"]]


def qp_alone():
    def cases():
        for name, plant, free in [*((plant, plant, {}) for plant in PLANTS), ("arm, horizon 15", "arm", PAPER_ARM)]:
            yield name, plant, {**free, "region": False}
            yield f"{name}, tight input limits", plant, saturating(plant, {**free, "region": False})
        for label, plant, limits in STATE_LIMITS:
            yield label, plant, {"limits": limits}

    def rows():
        for label, plant, fields in cases():
            steps, times = qp_round(plant, fields)
            ours, exact, own_soft, clarabel = np.mean(times, axis=1)
            yield label, len(steps[0]["solution"]), len(steps[0]["soft_rows"]), ours, exact, own_soft, clarabel, min(exact, own_soft) / ours

    header = ["problems", "variables", "soft rows", "active set, µs", "DAQP, µs", "DAQP soft, µs", "Clarabel, µs", "faster DAQP ÷ ours"]
    table("The QP alone", header, rows())


def against_ipopt():
    def rows():
        for plant in PLANTS:
            run = measure("samples", plant, {"controller": "nmpc", "snr_db": None, "seconds": 6})
            distances, theirs, ours = np.transpose(list(ipopt.solve_some(run, 20)))
            yield plant, f"{distances.max():.0e}", np.median(ours), np.median(theirs), np.median(theirs) / np.median(ours)

    table("Nonlinear MPC against IPOPT", ["plant", "inputs differ by", "`nmpc`, µs", "IPOPT, µs", "ratio"], rows())


def steps():
    def linear():
        for plant in PLANTS:
            fast, general, tight = timed((plant,), (plant, {"solver": "clarabel"}), (plant, saturating(plant)))
            tail = np.percentile(tight["step_us"], 99)
            yield plant, median(fast), median(general), median(general) / median(fast), median(tight), tail, tail / median(tight)

    def bilinear():
        for plant in PLANTS:
            base, run = timed((plant,), (plant, {"form": "bilinear"}))
            summary = run["summary"]
            converged = 100 * (1 - summary["unconverged_solves"] / summary["steps"])
            yield plant, median(base), median(run), median(run) / median(base), summary["mean_iterations"], f"{converged:.1f} %"

    header = ["plant", "active set, µs", "`clarabel`, µs", "ratio", "tight limits: median, µs", "99th percentile, µs", "ratio"]
    table("Linear steps", header, linear())
    table("Bilinear steps", ["plant", "linear, µs", "bilinear, µs", "ratio", "SQP iterations", "converged"], bilinear())


def state_limits():
    def rows():
        for label, plant, limits in STATE_LIMITS:
            for form in FORMS:
                free, run = timed((plant, {"form": form}), (plant, {"form": form, "limits": limits}))
                binding = np.mean(np.array(run["step_us"])[run["binding"]])
                yield label, form, f"{100 * np.mean(run['binding']):.0f} %", np.mean(free["step_us"]), binding, binding / np.mean(free["step_us"])

    table("State limits", ["limit", "form", "steps on which it binds", "free step, µs", "binding step, µs", "ratio"], rows())


def wasm():
    cases = [(plant, form) for plant in PLANTS for form in FORMS]
    # Chromium optimises hot functions in the background, so the first pass only warms it up.
    passes = f"{json.dumps(cases)}.map(([plant, form]) => wasm_bindgen.mean_step_us(plant, form, replays))"
    expression = f"[3, 15].map((replays) => {passes})[1]"
    native, browser = [], []
    for _ in range(ROUNDS):
        native.append([measure("replay", plant, {"form": form}) for plant, form in cases])
        browser.append(chromium.evaluate(BUILD / "bench-wasm", expression))
    rows = ((*case, ours, theirs, theirs / ours) for case, ours, theirs in zip(cases, np.min(native, 0), np.min(browser, 0)))
    table(f"Wasm in {chromium.version()}", ["plant", "form", "native 128-bit, µs", "wasm, µs", "ratio"], rows)


def growth():
    def rows():
        for plant in PLANTS:
            # The quadrotor's default horizon is more than a tenth of the longest allowed.
            usual = {"horizon": 100, "block": 10} if plant == "quadrotor" else measure("steps", plant)["scenario"]["mpc"]
            brief = {"seconds": 0.3, "mpc": usual}
            runs = timed(
                (plant, {"mpc": usual}),
                (plant, {**brief, "mpc": {**usual, "horizon": 10 * usual["horizon"]}}),
                (plant, brief, "--wide", "10"),
                (plant, {**brief, "adapter": "offset"}, "--wide", "10"),
                (plant, {"mpc": usual, "seconds": 100}),
            )
            yield plant, *(f"{median(run):,.1f} µs, {run['peak_bytes'] / 1000:,.0f} kB" + note(run["summary"]) for run in runs)

    def note(summary):
        return " (diverged)" * (summary["status"] != "ok") + f" ({summary['failed_solves']} failed)" * (summary["failed_solves"] > 0)

    table("Growth", ["plant", "usual", "horizon × 10", "lifted size × 10", "the same with `offset`", "run length × 10"], rows())


def commands(*jobs):
    def seconds(*arguments):
        with tempfile.TemporaryDirectory() as folder:
            start, before = time.perf_counter(), os.times()
            subprocess.run([BUILD / "release/koopman", *arguments, "--out", f"{folder}/out"], capture_output=True, check=True)
            after = os.times()
            cpu = after.children_user + after.children_system - before.children_user - before.children_system
            return time.perf_counter() - start, cpu

    table("Commands", ["command", "seconds", "CPU seconds"], ((f"`koopman {' '.join(job)}`", *seconds(*job)) for job in jobs))


SECTIONS = {
    "osqp": against_osqp,
    "qp": qp_alone,
    "ipopt": against_ipopt,
    "steps": steps,
    "limits": state_limits,
    "wasm": wasm,
    "growth": growth,
    "train": lambda: commands(*(("train", "--plant", plant, "--recipe", "paper") for plant in PLANTS)),
    "figures": lambda: commands(("figures",)),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/bench", description="Prints the tables of docs/performance.md.")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; all by default")
    chosen = parser.parse_args().sections or list(SECTIONS)
    if unknown := [name for name in chosen if name not in SECTIONS]:
        parser.error(f"unknown section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    for name in chosen:
        SECTIONS[name]()
