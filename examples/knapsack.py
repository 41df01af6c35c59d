"""Pack the most valuable load, then ask what leaving out each packed item would cost."""

import prs

CAPACITY = 400
ITEMS = {  # weight, value
    "tent": (220, 300),
    "stove": (90, 110),
    "fuel": (40, 20),
    "water": (150, 200),
    "map": (10, 150),
    "camera": (60, 70),
    "rope": (70, 85),
    "book": (30, 10),
}

model = prs.Model()
take = {name: model.bool(name) for name in ITEMS}
weight = sum(ITEMS[name][0] * take[name] for name in ITEMS)
model.add(weight <= CAPACITY)
model.add(prs.implies(take["stove"], take["fuel"]))
model.maximize(sum(ITEMS[name][1] * take[name] for name in ITEMS))

best = model.solve()
packed = [name for name in ITEMS if best[take[name]]]
print(f"value {best.objective}, weight {best[weight]}: {', '.join(packed)}")
for name in packed:
    print(f"without the {name}: value {model.solve(assumptions=[~take[name]]).objective}")
