"""Writing tiny cardinalities as clauses again. Strengthening finds them in circuits, where elimination gains more."""

from prs.native import Int32, Span, entry, kernel
from prs.propagate.root import propagate_root
from prs.propagate.store import CARDINALITY, GIVEN, LEARNED, degree_of, header_of, literals_of
from prs.strengthen.elimination.state import Eliminator, add_drafts

LARGEST_EXPANDED = 5
DEMOTED_GLUE = 3  # the cardinality stays for as long as search uses it


@kernel
def draft_subsets(eliminator: Eliminator, literals: Span[Int32], size: int) -> None:
    drafts = eliminator.drafts
    for mask in range(1 << len(literals)):
        place = len(drafts)
        drafts.push(size)
        for index in range(len(literals)):
            if mask >> index & 1:
                drafts.push(literals[index])
        if len(drafts) != place + 1 + size:
            drafts.truncate(place)


@kernel
def has_candidate(eliminator: Eliminator, reference: int) -> bool:
    for literal in literals_of(eliminator.engine, reference):
        if not eliminator.is_kept[literal >> 1]:
            return True
    return False


@entry
def expand_cardinalities(eliminator: Eliminator) -> None:
    """Those with a variable that is not kept. Needs the occurrences."""
    engine = eliminator.engine
    for reference in engine.constraints:
        header = header_of(engine, reference)
        is_given = header.origin == GIVEN and not header.garbage
        if is_given and header.kind == CARDINALITY and has_candidate(eliminator, reference):
            header.origin, header.glue = LEARNED, DEMOTED_GLUE
            draft_subsets(eliminator, literals_of(engine, reference), header.size - degree_of(engine, reference) + 1)
    add_drafts(eliminator)
    propagate_root(engine)
