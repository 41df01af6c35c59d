"""A job shop: each job visits the machines in its own order, and the last one should end as early as it can."""

import numpy

import prs

MACHINES = ["saw", "drill", "lathe", "paint"]
ROUTES = numpy.array([[0, 1, 2, 3], [1, 0, 3, 2], [2, 1, 0, 3], [0, 2, 1, 3], [3, 0, 2, 1]])  # by job and step
MINUTES = numpy.array([[45, 20, 35, 30], [25, 40, 15, 50], [30, 55, 20, 25], [35, 25, 40, 20], [20, 30, 45, 35]])

model = prs.Model()
start = model.ints(MINUTES.shape, 0, MINUTES.sum(), "start")
end = start + MINUTES
for job in range(len(ROUTES)):
    model.add(start[job, 1:] >= end[job, :-1], f"the steps of job {job}")
for number, machine in enumerate(MACHINES):
    steps = number == ROUTES
    model.add(prs.no_overlap(start[steps], MINUTES[steps]), f"one {machine}")
makespan = prs.max(end[:, -1])
model.minimize(makespan)

result = model.solve(time_limit=30)
print(f"{result.status.name}: all done after {result.objective} minutes")
for number, machine in enumerate(MACHINES):
    visits = sorted(enumerate(result[start[number == ROUTES]]), key=lambda visit: visit[1])
    print(f"{machine}:", ", ".join(f"job {job} at {time}" for job, time in visits))

rush = model.explain(assumptions=[end[0, -1] <= 140, end[3, -1] <= 140])
print("jobs 0 and 3 cannot both end by 140:", "; ".join(rush.names))
