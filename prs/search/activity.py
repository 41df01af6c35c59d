"""Variables ordered by recent part in conflicts (VSIDS: Moskewicz and others 2001; as in MiniSat).

Each conflict raises its variables' scores by an increment that grows, so older ones fade. A binary heap holds every
free variable; assigned ones leave it only when they reach the top.
"""

from prs.native import Int32, Struct, Vector, inline, kernel, rare

LARGEST_SCORE = 1e150
ABSENT = -1


class Activity(Struct):
    scores: Vector[float]  # by variable
    increment: float
    heap: Vector[Int32]
    places: Vector[Int32]  # by variable: its index in the heap, or ABSENT


@inline
def put_in_heap(activity: Activity, variable: int, place: int) -> None:
    activity.heap[place] = variable
    activity.places[variable] = place


@inline
def sift_up(activity: Activity, variable: int, place: int) -> None:
    score = activity.scores[variable]
    while place > 0:
        parent = activity.heap[(place - 1) >> 1]
        if activity.scores[parent] >= score:
            break
        put_in_heap(activity, parent, place)
        place = (place - 1) >> 1
    put_in_heap(activity, variable, place)


@kernel
def remove_most_active(activity: Activity) -> None:
    activity.places[activity.heap[0]] = ABSENT
    variable = activity.heap.pop()
    heap, scores = activity.heap[:], activity.scores[:]
    if len(heap) == 0:
        return
    place, child, score = 0, 1, scores[variable]
    while child < len(heap):
        if child + 1 < len(heap):
            child += scores[heap[child + 1]] > scores[heap[child]]
        if scores[heap[child]] <= score:
            break
        put_in_heap(activity, heap[child], place)
        place, child = child, 2 * child + 1
    put_in_heap(activity, variable, place)


@inline
def make_available(activity: Activity, variable: int) -> None:
    if activity.places[variable] == ABSENT:
        activity.heap.push(variable)
        sift_up(activity, variable, len(activity.heap) - 1)


@rare
def rescale(activity: Activity) -> None:
    for variable in range(len(activity.scores)):
        activity.scores[variable] /= LARGEST_SCORE
    activity.increment /= LARGEST_SCORE


@inline
def bump(activity: Activity, variable: int, amount: float) -> None:
    activity.scores[variable] += amount
    if activity.places[variable] != ABSENT:
        sift_up(activity, variable, activity.places[variable])


@inline
def decay(activity: Activity, factor: float) -> None:
    activity.increment /= factor
    if activity.increment > LARGEST_SCORE:
        rescale(activity)


@kernel
def add_variable(activity: Activity, score: float) -> None:
    activity.scores.push(score)
    activity.places.push(ABSENT)
    make_available(activity, len(activity.scores) - 1)


@kernel
def reorder(activity: Activity) -> None:
    """After scores were changed behind the heap's back."""
    for place in range(len(activity.heap)):
        sift_up(activity, activity.heap[place], place)
