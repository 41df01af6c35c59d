"""Proof goals that a witness maps straight onto constraints at hand, as a symmetry does with nearly all of them.

A constraint that implies an image is sought among those with the image's rarest literal. This only ever accepts:
whatever it doubts goes to the exact path.
"""

from prs.native import Int32, Span, entry, kernel
from prs.proof.checker.constraints import DELETED, OPEN, TRUE, WIDE, Constraint, coefficient_at
from prs.proof.checker.database import Database, list_occurrences
from prs.proof.checker.implication import degree_after_weakening


@kernel
def image_is_implied(database: Database, constraint: Constraint, images: Span[Int32]) -> bool:
    """With the trail's values put in. It gives up if the image has a constant or a variable twice."""
    wanted, values = database.wanted[:], database.trail.values[:]
    needed, rarest, is_plain = constraint.degree, -1, True
    for place in range(len(constraint.literals)):
        image = images[constraint.literals[place]]
        if image < 0 or wanted[image] != 0 or wanted[image ^ 1] != 0:
            is_plain = False
            break
        wanted[image] = coefficient_at(constraint, place)
        if values[image] == TRUE:
            needed -= wanted[image]
        elif values[image] == OPEN and (
            rarest < 0 or len(database.occurrences[image]) < len(database.occurrences[rarest])
        ):
            rarest = image
    implied = is_plain and needed <= 0
    if is_plain and not implied and rarest >= 0:
        for index in database.occurrences[rarest]:
            premise = database.constraints[index]
            is_usable = premise.kind != DELETED and premise.kind != WIDE
            if is_usable and degree_after_weakening(premise, wanted, needed, values) >= needed:
                implied = True
                break
    for literal in constraint.literals:
        if images[literal] >= 0:
            wanted[images[literal]] = 0
    return implied


@entry
def select_doubtful(database: Database, indexes: Span[Int32], literals: Span[Int32], images: Span[Int32]) -> None:
    """Select those of the constraints whose image, under that map of literals, is not plainly implied."""
    list_occurrences(database)
    for literal in range(len(database.images), len(database.wanted)):
        database.images.push(literal)
    for place in range(len(literals)):
        database.images[literals[place]] = images[place]
    database.selection.clear()
    for index in indexes:
        constraint = database.constraints[index]
        if constraint.kind == WIDE or not image_is_implied(database, constraint, database.images):
            database.selection.push(index)
    for literal in literals:
        database.images[literal] = literal
