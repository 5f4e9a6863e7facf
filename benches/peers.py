"""OSQP and DAQP on the problems that `measure problems` writes out.

Times are the solvers' own clocks, so Python's work is left out. Each is the least over several
passes through the run, as ours are.
"""

import daqp
import numpy as np
import osqp
from scipy import sparse
from scipy.linalg import block_diag

PASSES = 9
DAQP_ACTIVE_UPPER, DAQP_ACTIVE_LOWER, DAQP_SOFT = 1, 3, 8
DAQP_INFINITY = 1e30


def daqp_problem(step, warm, slacks):
    """The arguments of DAQP for one QP. Its soft rows get a slack variable each, or else DAQP's own soft mode."""
    hessian, gradient, lower, upper = (np.array(step[key]) for key in ("hessian", "gradient", "lower", "upper"))
    rows = step["soft_rows"]
    normals = np.reshape([normal for normal, _, _ in rows], (len(rows), len(gradient)))
    row_lower = np.array([-DAQP_INFINITY if low is None else low for _, low, _ in rows])
    row_upper = np.array([DAQP_INFINITY if high is None else high for _, _, high in rows])
    lower, upper = np.concatenate([lower, row_lower]), np.concatenate([upper, row_upper])
    sense = warm * (DAQP_ACTIVE_UPPER * (upper <= 0) + DAQP_ACTIVE_LOWER * (lower >= 0))
    if slacks:
        hessian, gradient = block_diag(hessian, np.eye(len(rows))), np.pad(gradient, (0, len(rows)))
        normals = np.hstack([normals, -np.eye(len(rows))])
    else:
        sense[len(gradient) :] += DAQP_SOFT
    return hessian, gradient, normals, upper, lower, sense.astype(np.intc)


def time_daqp(run, warm, slacks):
    """Microseconds of set-up and solve for each condensed QP, and the largest distance from our answers.

    With `warm`, DAQP starts from the same active set as we do. Without `slacks` it weighs a passed
    limit in its own way, so its answer differs a little.
    """
    problems = [daqp_problem(step, warm, slacks) for step in run["steps"]]
    times, distance = np.full(len(problems), np.inf), 0.0
    for _ in range(PASSES):
        for index, problem in enumerate(problems):
            x, _, flag, info = daqp.solve(*(part.copy() for part in problem))
            assert flag > 0 or not slacks, f"DAQP ended with flag {flag}"
            times[index] = min(times[index], 1e6 * (info["setup_time"] + info["solve_time"]))
            ours = run["steps"][index]["solution"]
            distance = max(distance, np.abs(x[: len(ours)] - ours).max())
    return times, distance


class SparseForm:
    """The paper's form of the problem, in the variables z_0 to z_N and u_0 to u_(N-1), standardised."""

    def __init__(self, run):
        assert run["block"] == 1, "the paper has no move blocks"
        self.horizon, self.lifted = run["horizon"], len(run["steps"][0]["z"])
        self.x_mean, self.x_scale, self.u_mean, self.u_scale = (
            np.array([column[key] for column in run[kind]]) for kind in ("states", "inputs") for key in ("mean", "scale")
        )
        self.states = slice(1, 1 + len(self.x_mean))
        self.first_input = (self.horizon + 1) * self.lifted
        self.limits = np.tile(self.standardised(np.transpose(run["input_limits"])), self.horizon)
        self.rate = run["rate_weights"] * self.u_scale**2
        self.weights = np.zeros((self.horizon + 1, self.lifted))
        self.weights[1:, self.states] = run["state_weights"] * self.x_scale**2
        self.weights[-1] *= run["terminal_weight"]

        steps = sparse.eye(self.horizon)
        change = steps - sparse.eye(self.horizon, k=-1)
        effort = sparse.kron(steps, sparse.diags(run["input_weights"] * self.u_scale**2))
        on_inputs = effort + sparse.kron(change.T @ change, sparse.diags(self.rate))
        self.p = sparse.triu(sparse.block_diag([sparse.diags(self.weights.ravel()), on_inputs]), format="csc")
        self.p.eliminate_zeros()
        # An entry of A or B takes part if it is ever other than zero.
        self.pattern = self.constraints(*(sum(abs(self.matrix(step, key)) for step in run["steps"]) for key in "ab"))

    def standardised(self, inputs):
        return (inputs - self.u_mean) / self.u_scale

    def matrix(self, step, key):
        return np.reshape(step[f"{key}_columns"], (-1, self.lifted)).T

    def constraints(self, a, b):
        """The dynamics, then the input limits."""
        later = sparse.eye(self.horizon + 1, k=-1, format="csc")
        on_states = sparse.kron(later, a, format="csc") - sparse.eye(self.first_input)
        on_inputs = sparse.kron(later[:, :-1], b, format="csc")
        return sparse.bmat([[on_states, on_inputs], [None, sparse.eye(on_inputs.shape[1])]], format="csc")

    def data(self, step):
        """What changes from step to step, as arguments of OSQP's update."""
        reference = np.zeros_like(self.weights)
        reference[1:, self.states] = (np.reshape(step["reference"], (self.horizon, -1)) - self.x_mean) / self.x_scale
        pull = np.zeros(self.limits.shape[1])
        pull[: len(self.rate)] = self.rate * self.standardised(step["last_input"])
        start = np.pad(np.negative(step["z"]), (0, self.first_input - self.lifted))
        entries = self.pattern.tocoo()
        matrix = self.constraints(self.matrix(step, "a"), self.matrix(step, "b"))
        return {
            "q": -np.concatenate([(self.weights * reference).ravel(), pull]),
            "l": np.concatenate([start, self.limits[0]]),
            "u": np.concatenate([start, self.limits[1]]),
            "Ax": np.ravel(matrix[entries.row, entries.col]),
        }


def time_osqp(run):
    """Microseconds of update and solve for each step, and the median distance from our input.

    The distance is in training deviations.
    """
    form = SparseForm(run)
    updates = [form.data(step) for step in run["steps"]]
    first, matrix = updates[0], form.pattern.copy()
    matrix.data = first["Ax"]
    times, distances = np.full(len(updates), np.inf), []
    for _ in range(PASSES):
        solver = osqp.OSQP()
        solver.setup(form.p, first["q"], matrix, first["l"], first["u"], eps_abs=1e-4, eps_rel=1e-4, warm_starting=True, verbose=False)
        for index, update in enumerate(updates):
            solver.update(**update)
            result = solver.solve(raise_error=False)
            times[index] = min(times[index], 1e6 * (result.info.update_time + result.info.solve_time))
            ours = form.standardised(run["steps"][index]["input"])
            distances.append(np.abs(result.x[form.first_input :][: len(ours)] - ours).max())
    return times, np.median(distances)
