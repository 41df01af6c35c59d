"""A week's roster: cover every shift, share the work fairly, and grant as many wishes as possible."""

import prs

NURSES = ["Ada", "Ben", "Cleo", "Dev", "Eve"]
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
SHIFTS = ["early", "late", "night"]
EARLY, NIGHT = 0, 2
WISHED_OFF = [("Ada", "Sat", 3), ("Ben", "Sat", 2), ("Cleo", "Sat", 1), ("Dev", "Mon", 1), ("Eve", "Sun", 2)]

model = prs.Model()
works = model.bools((len(NURSES), len(DAYS), len(SHIFTS)), "works")
model.add(works.sum(axis=0) == 1, "each shift has one nurse")
model.add(works.sum(axis=2) <= 1, "one shift a day")
model.add(works[:, :-1, NIGHT] + works[:, 1:, EARLY] <= 1, "rest after a night")
load = works.sum(axis=(1, 2))
model.add([load >= 4, load <= 5], "a fair share")
for nurse, day, weight in WISHED_OFF:
    model.soft(works[NURSES.index(nurse), DAYS.index(day)].sum() == 0, weight)

result = model.solve(time_limit=30)
print(f"{result.status.name}: refused wishes weigh {result.objective}")
on_duty = result[works].argmax(axis=0)
for day, nurses in zip(DAYS, on_duty, strict=True):
    print(day, *(f"{shift}={NURSES[nurse]}" for shift, nurse in zip(SHIFTS, nurses, strict=True)))
