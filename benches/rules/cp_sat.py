"""Minimizes the largest ratio of a sum to its fair share with OR-Tools CP-SAT.

Takes the seconds allowed as its argument, and reads a problem in the form of rules.jsonl.
Prints, as JSON, the labels (null if it found none), whether they are proved best, and the seconds taken.
"""

import json
import sys

from ortools.sat.python import cp_model

problem = json.load(sys.stdin)
items, parts = range(len(problem["values"])), range(problem["parts"])
speeds = problem.get("speeds") or [1] * len(parts)

model = cp_model.CpModel()
is_in = [[model.new_bool_var("") for _ in parts] for _ in items]


def held(amounts, part):
    return cp_model.LinearExpr.weighted_sum([choices[part] for choices in is_in], amounts)


for choices in is_in:
    model.add_exactly_one(choices)
for item, allowed in problem.get("only", []):
    model.add_exactly_one(is_in[item][part] for part in allowed)
for part in parts:
    model.add_linear_constraint(held([1] * len(items), part), problem["lower"], problem["upper"])
    for first, *others in problem.get("together", []):
        for other in others:
            model.add(is_in[other][part] == is_in[first][part])
    for rivals in problem.get("apart", []):
        model.add_at_most_one(is_in[item][part] for item in rivals)
    for rule in problem.get("capped", []):
        model.add(held(rule["amounts"], part) <= rule["caps"][part])

# The model needs integers, so the ratio is rounded up to billionths.
SCALE = 10**9
ratio = model.new_int_var(SCALE, SCALE * sum(speeds), "")
for amounts in [problem["values"], *problem.get("even", [])]:
    for part in parts:
        model.add(held(amounts, part) * sum(speeds) * SCALE <= ratio * sum(amounts) * speeds[part])
model.minimize(ratio)

solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = float(sys.argv[1])
# With fewer workers it leaves out some of its strategies.
solver.parameters.num_workers = 8
status = solver.solve(model)
assert status != cp_model.MODEL_INVALID, model.validate()
labels = None
if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    labels = [next(part for part in parts if solver.value(choices[part])) for choices in is_in]
print(json.dumps({"labels": labels, "proven": status == cp_model.OPTIMAL, "seconds": solver.wall_time}))
