"""Minimizes the largest sum with OR-Tools CP-SAT.

Reads the seconds allowed, the parts, the least and the most values a part, and the values.
Prints the largest sum (-1 if it found no partition), 1 if that is proved or else 0, and the seconds taken.
"""

import sys

from ortools.sat.python import cp_model

seconds, *words = sys.stdin.read().split()
parts, lower, upper, *values = map(int, words)
values.sort(reverse=True)

model = cp_model.CpModel()
largest = model.new_int_var(max(values[0], -(-sum(values) // parts)), sum(values), "")
# The parts are alike, so item i need only try the first i + 1.
is_in = [[model.new_bool_var("") for _ in range(min(item + 1, parts))] for item in range(len(values))]
for choices in is_in:
    model.add_exactly_one(choices)
for part in range(parts):
    column = [choices[part] for choices in is_in[part:]]
    model.add(cp_model.LinearExpr.weighted_sum(column, values[part:]) <= largest)
    model.add_linear_constraint(sum(column), lower, upper)
model.minimize(largest)

solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = float(seconds)
# With fewer workers it leaves out some of its strategies.
solver.parameters.num_workers = 8
status = solver.solve(model)
if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    sums = [
        sum(value for value, choices in zip(values[part:], is_in[part:]) if solver.value(choices[part]))
        for part in range(parts)
    ]
    print(max(sums), int(status == cp_model.OPTIMAL), solver.wall_time)
else:
    print(-1, 0, solver.wall_time)
