"""One proof from many threads. Each writes a whole proof of its own, and the one that shows the answer is kept.

So no step may rest on another thread's. They trade only solutions, which the receiver replays and logs as its own.
"""

import tempfile
import weakref

from prs.problem.answer import Answer
from prs.prooflog.writer import ProofWriter

BLOCK_BYTES = 1 << 20


class Drafts:
    def __init__(self, proof: ProofWriter, count: int) -> None:
        self.file, proof.fetch_steps = proof.file, self.fetch_steps
        self.writers = [ProofWriter(tempfile.TemporaryFile(), proof.problem, proof.names) for _ in range(count)]  # noqa: SIM115
        self.closers = [weakref.finalize(writer, writer.file.close) for writer in self.writers]
        self.header_size = self.writers[0].file.tell()
        # In a team's answer, `bound_id` is a place here: a draft, its size when it showed that bound, and the step.
        self.marks = [(self.writers[0], self.header_size, 0)]

    def marked(self, writer: ProofWriter, answer: Answer) -> Answer:
        """Call on the writer's thread once it has flushed, and never on two threads at once."""
        with writer.lock:
            if not writer.concluded:
                self.marks.append((writer, writer.file.tell(), answer.bound_id))
        return answer._replace(bound_id=len(self.marks) - 1)

    def fetch_steps(self, answer: Answer) -> Answer:
        for writer in self.writers:
            with writer.lock:
                writer.concluded = True  # a thread that was left behind may still be at work
        writer, size, bound_id = self.marks[answer.bound_id]
        writer.file.seek(self.header_size)
        for start in range(self.header_size, size, BLOCK_BYTES):
            self.file.write(writer.file.read(min(BLOCK_BYTES, size - start)))
        for close in self.closers:
            close()
        return answer._replace(bound_id=bound_id)
