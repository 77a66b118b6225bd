"""Finds the fewest parts under a limit with OR-Tools CP-SAT, on the arc-flow model.

A part is a path from 0 to the limit, and a value is an arc of that length. That model is far stronger than one
with a variable for each item and part. Takes the seconds and the workers as its arguments, and reads the values
and the limit as JSON. Prints the count (null if it found none), whether that is proved, and the seconds taken.
"""

import json
import sys
from collections import Counter, defaultdict

from ortools.sat.python import cp_model

problem = json.load(sys.stdin)
limit, n = problem["limit"], len(problem["values"])

model = cp_model.CpModel()
arriving, leaving = defaultdict(list), defaultdict(list)
# A part takes its values in descending order, so an arc starts only where larger or equal values can end.
reached = {0}
for value, copies in sorted(Counter(problem["values"]).items(), reverse=True):
    starts = {
        start + earlier * value
        for start in reached
        for earlier in range(min(copies, (limit - start) // value))
    }
    flows = []
    for start in sorted(starts):
        flow = model.new_int_var(0, copies, "")
        flows.append(flow)
        leaving[start].append(flow)
        arriving[start + value].append(flow)
        reached.add(start + value)
    model.add(sum(flows) >= copies)
for node in list(arriving):
    model.add(sum(arriving[node]) >= sum(leaving[node]))
parts = model.new_int_var(-(-sum(problem["values"]) // limit), n, "")
model.add(parts == sum(leaving[0]))
model.minimize(parts)

solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = float(sys.argv[1])
solver.parameters.num_workers = int(sys.argv[2])
solver.parameters.linearization_level = 2
status = solver.solve(model)
assert status != cp_model.MODEL_INVALID, model.validate()
count = solver.value(parts) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
print(json.dumps({"count": count, "proven": status == cp_model.OPTIMAL, "seconds": solver.wall_time}))
