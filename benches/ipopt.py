"""CasADi with IPOPT on the problems that `nmpc` met in a run.

The equations are written here a second time, from docs/plants.md, so they check ours too.
"""

import casadi as ca
import numpy as np

STEP, GRAVITY = 0.01, 9.81


def quadrotor(x, u):
    thrust = (u[0] + u[1]) / 2
    return ca.vertcat(x[3:], -thrust * ca.sin(x[2]), thrust * ca.cos(x[2]) - GRAVITY, 0.2 * (u[1] - u[0]))


def pendulum(x, u):
    theta, omega = x[:5], x[5:]
    springs = ca.vertcat(u, -0.079 * ca.diff(theta) - 6.819e-4 * ca.diff(omega), 0)
    return ca.vertcat(omega, (-ca.diff(springs) - 0.0017 * GRAVITY * ca.sin(theta) - 3.1956332e-4 * omega) / 1.7e-4)


def arm(x, u):
    """Lagrange's equations, from the Denavit-Hartenberg frames."""
    q, w, lagrangian = ca.SX.sym("q", 3), ca.SX.sym("w", 3), 0
    rotation, end, spin = ca.SX.eye(3), ca.SX.zeros(3), ca.SX.zeros(3)
    for joint, twist in enumerate([0, np.pi / 2, 0]):
        spin += rotation[:, 2] * w[joint]
        cos, sin = ca.cos(q[joint]), ca.sin(q[joint])
        about_x = np.array([[1, 0, 0], [0, np.cos(twist), -np.sin(twist)], [0, np.sin(twist), np.cos(twist)]])
        rotation = rotation @ ca.blockcat([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) @ about_x
        end += rotation[:, 0]
        centre = end + 0.5 * rotation[:, 0]
        kinetic = ca.sumsqr(ca.jtimes(centre, q, w)) + ca.sumsqr((rotation.T @ spin)[1:]) / 12
        lagrangian += 0.8 * (kinetic / 2 - GRAVITY * centre[2])
    mass, momentum = ca.hessian(lagrangian, w)
    bias = ca.jtimes(momentum, q, w) - ca.gradient(lagrangian, q)
    mass, bias = ca.Function("terms", [q, w], [mass, bias])(x[:3], x[3:])
    return ca.vertcat(x[3:], ca.solve(mass, u - bias))


# The equations, and the input that holds each plant at rest.
PLANTS = {"quadrotor": (quadrotor, [GRAVITY] * 2), "pendulum": (pendulum, [0]), "arm": (arm, [0, 0, 1.2 * GRAVITY])}


def runge_kutta(rate, states, inputs):
    x, u = ca.SX.sym("x", states), ca.SX.sym("u", inputs)
    f = ca.Function("rate", [x, u], [rate(x, u)])
    k1 = f(x, u)
    k2 = f(x + STEP / 2 * k1, u)
    k3 = f(x + STEP / 2 * k2, u)
    return ca.Function("step", [x, u], [x + STEP / 6 * (k1 + 2 * k2 + 2 * k3 + f(x + STEP * k3, u))])


def solve_some(run, count):
    """For `count` steps of a run without noise: how far IPOPT's first input is from ours, as a share
    of the input's range, and the microseconds that it and we took.
    """
    steps, mpc, limits = run["steps"], run["scenario"]["mpc"], np.array(run["input_limits"])
    (rate, trim), horizon, block = PLANTS[run["scenario"]["plant"]], mpc["horizon"], mpc["block"]
    states, inputs = len(steps[0]["state"]), len(trim)

    problem = ca.Opti()
    x, moves = problem.variable(states, horizon), problem.variable(inputs, horizon // block)
    start, last, reference = problem.parameter(states), problem.parameter(inputs), problem.parameter(states, horizon)
    u = moves[:, [step // block for step in range(horizon)]]
    problem.subject_to(x == runge_kutta(rate, states, inputs).map(horizon)(ca.horzcat(start, x[:, :-1]), u))
    for index, (low, high) in enumerate(limits):
        problem.subject_to(problem.bounded(low, moves[index, :], high))

    def weighted(weights, errors):
        return ca.sumsqr(ca.diag(np.sqrt(weights)) @ errors)

    problem.minimize(
        weighted(mpc["state_weights"], x - reference)
        + (mpc["terminal_weight"] - 1) * weighted(mpc["state_weights"], x[:, -1] - reference[:, -1])
        + weighted(mpc["input_weights"], u - ca.repmat(ca.DM(trim), 1, horizon))
        + weighted(mpc["rate_weights"], ca.diff(ca.horzcat(last, moves), 1, 1))
    )
    problem.solver("ipopt", {"print_time": False, "record_time": True, "expand": True}, {"print_level": 0, "sb": "yes"})

    for index in np.linspace(1, len(steps) - horizon - 1, count, dtype=int):
        coming = steps[index + 1 : index + 1 + horizon]
        problem.set_value(start, steps[index]["state"])
        problem.set_value(last, steps[index - 1]["input"])
        problem.set_value(reference, np.transpose([step["reference"] for step in coming]))
        # It starts from what the run really did next, which is nearly the answer.
        problem.set_initial(x, np.transpose([step["state"] for step in coming]))
        problem.set_initial(moves, np.transpose([step["input"] for step in coming[::block]]))
        answer = problem.solve()
        distance = np.abs(answer.value(moves[:, 0]) - np.array(steps[index]["input"])) / np.diff(limits).ravel()
        yield distance.max(), 1e6 * answer.stats()["t_proc_total"], steps[index]["us"]
