"""The shortest round trip through some towns."""

import math
from itertools import permutations

import prs

TOWNS = {
    "Ash": (10, 80), "Birch": (25, 95), "Cedar": (20, 65), "Elm": (55, 50), "Fir": (90, 90), "Hazel": (80, 75),
    "Larch": (95, 60), "Maple": (85, 15), "Oak": (65, 5), "Pine": (70, 25), "Rowan": (15, 10), "Yew": (5, 30),
}  # fmt: skip

model = prs.Model()
drives = {(here, there): model.bool(f"{here} to {there}") for here, there in permutations(TOWNS, 2)}
model.add(prs.circuit((here, there, drive) for (here, there), drive in drives.items()), "one round trip")
lengths = [round(math.dist(TOWNS[here], TOWNS[there]), 1) for here, there in drives]
model.minimize(prs.dot(lengths, drives.values()))

result = model.solve(time_limit=30)
following = dict(leg for leg, is_driven in result[drives].items() if is_driven)
route = ["Ash"]
while len(route) <= len(TOWNS):
    route.append(following[route[-1]])
print(f"{result.status.name}: {float(result.objective)} km")
print(*route, sep=" - ")
