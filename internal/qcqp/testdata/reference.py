"""Make reference.json: random problems and their solutions by CVXOPT.

Run `python3 reference.py > reference.json` with numpy and cvxopt installed.
Trucks are modelled here by their accelerations, not by control points as in
the Go tests, so the two share neither a solver nor a formulation.
"""

import itertools
import json
from typing import Any

import cvxopt
import numpy as np
from numpy.typing import NDArray

# An affine function is its coefficients followed by its offset.
Array = NDArray[np.float64]
Case = dict[str, Any]

BRAKING = 7.0
WIDTH = 6
rng = np.random.default_rng(1)


def solve(
    residuals: list[Array], linear: list[Array], curved: list[tuple[Array, Array]]
) -> list[float] | None:
    """Return the minimum, or None if CVXOPT proves that nothing is feasible."""
    one = np.eye(len(residuals[0]))[-1]
    # l + q^2 <= 0 is the cone |(2q, k + l/k)| <= k - l/k, best scaled if k is near q.
    k = 4
    cones = [row for l, q in curved for row in (k * one - l / k, 2 * q, k * one + l / k)]
    rows = np.array([-l for l in linear] + cones)
    g, h = cvxopt.matrix(-rows[:, :-1]), cvxopt.matrix(rows[:, -1])
    dims = {"l": len(linear), "q": [3] * len(curved), "s": []}
    quiet = {"show_progress": False}
    nothing = cvxopt.matrix(0.0, (g.size[1], 1))
    status = cvxopt.solvers.conelp(nothing, g, h, dims, options=quiet)["status"]
    if status == "primal infeasible":
        return None
    r, offsets = np.array(residuals)[:, :-1], np.array(residuals)[:, -1]
    # CVXOPT can break down near the end, so take the tightest tolerance that it
    # reaches with any scale of the cost.
    for gap, scale in itertools.product(10.0 ** np.arange(-13, -8), [1, 1e-2, 1e-4, 1e-6]):
        p, q = cvxopt.matrix(scale * r.T @ r), cvxopt.matrix(scale * r.T @ offsets)
        options = quiet | {"abstol": scale * gap, "reltol": gap, "refinement": 3}
        try:
            result = cvxopt.solvers.coneqp(p, q, g, h, dims, kktsolver="ldl", options=options)
        except (ValueError, ArithmeticError):
            continue
        if result["status"] == "optimal":
            return [round(x, 9) for x in result["x"]]
    raise RuntimeError("CVXOPT did not converge")


def truck(room: float) -> Case:
    """Follow a vehicle that brakes fully, with room to spare at first."""
    dt = float(rng.choice([0.05, 0.25, 0.25, 0.5, 1]))
    steps = int(rng.choice([5, 20, 20, 40]))
    speed, wanted = (round(float(v), 2) for v in rng.uniform(0, 25, 2))
    penalty, headway = 10.0 ** int(rng.integers(3, 7)), float(rng.choice([0, 0.25, 1]))
    brake_time = float(rng.choice([0, rng.uniform(0, steps * dt), steps * dt]))
    unit = np.eye(2 * steps + 1)
    one = unit[-1]
    s, v = 0 * one, speed * one
    stages, residuals, linear, curved = [], [], [], []
    for j in range(steps):
        a, e, time = unit[j], unit[steps + j], (j + 1) * dt
        s, v = s + dt * v + dt * dt / 2 * a, v + dt * a
        position = round(wanted * time, 3)
        ahead = speed * (min(time, brake_time) + headway) + speed**2 / (2 * BRAKING)
        stop = round(ahead + room, 3)
        stages.append(
            {"Position": position, "Speed": wanted, "MaxAccel": 0.2, "Coast": -0.1, "Stop": stop}
        )
        residuals += [0.1**0.5 * (s - position * one), v - wanted * one, a, penalty**0.5 * e]
        linear += [-a - BRAKING * one, a - 0.2 * one, -a - e - 0.1 * one, -v, v - 25 * one]
        curved.append((s + headway * v - stop * one, v / (2 * BRAKING) ** 0.5))
    x = solve(residuals, linear, curved)
    model = {"Step": dt, "Speed": speed, "Penalty": penalty, "Headway": headway, "MaxSpeed": 25}
    return {"Truck": model | {"Stages": stages}, "Want": x and x[:steps]}


def generic(room: float) -> Case:
    """Draw rows that leave about this much room around a random point."""
    n = int(rng.integers(2, 13))
    point = np.append(rng.normal(0, 2, n), 1)

    def affine(first: int) -> Case:
        values = rng.normal(size=min(WIDTH, n - first) + 1).round(2).tolist()
        return {"First": first, "Coefficients": values[:-1], "Offset": values[-1]}

    def dense(a: Case) -> Array:
        row = np.zeros(n + 1)
        row[a["First"] : a["First"] + len(a["Coefficients"])] = a["Coefficients"]
        row[-1] = a["Offset"]
        return row

    residuals = [{"First": i, "Coefficients": [0.5], "Offset": 0} for i in range(n)]
    residuals += [affine(i) for i in range(n)]
    constraints, linear, curved = [], [], []
    for i in range(3 * n):
        first = int(rng.integers(n))
        c = {"Linear": affine(first)} | ({"Squared": affine(first)} if i % 2 else {})
        q = dense(c["Squared"]) if i % 2 else np.zeros(n + 1)
        value = dense(c["Linear"]) @ point + (q @ point) ** 2
        c["Linear"]["Offset"] = round(c["Linear"]["Offset"] - value - room * rng.uniform(0.1, 1), 2)
        constraints.append(c)
        if i % 2:
            curved.append((dense(c["Linear"]), q))
        else:
            linear.append(dense(c["Linear"]))
    problem = {"Variables": n, "Residuals": residuals, "Constraints": constraints}
    return {"Problem": problem, "Want": solve([dense(r) for r in residuals], linear, curved)}


def main() -> None:
    cases = [truck(room) for room in [1, 2, 5, 20, 100, -20] * 6]
    cases += [generic(room) for room in [0.2, 1, 5, -3] * 6]
    lines = ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
    print(f'{{"Solver":"CVXOPT {cvxopt.__version__}","Cases":[\n{lines}\n]}}')


if __name__ == "__main__":
    main()
