"""What judging a printed answer is like for every format."""

from prs.formats.answers.reader import PrintedAnswer, parse_value, read_answer
from prs.formats.decimals import Number, number_text
from prs.formats.text import Text, quote
from prs.problem.errors import InputError


class Examiner:
    """Every method raises InputError to reject the answer."""

    def __init__(self, problem_text: Text, answer_text: Text) -> None:
        self.problem_text = problem_text
        self.answer_text = answer_text

    def judge(self) -> "Number | None":
        """Returns the value of the file's objective, if it has one."""
        answer = read_answer(self.answer_text)
        if answer.status and answer.status.text.upper().startswith("UNSAT"):
            raise self.answer_text.error(answer.status.line, "only a proof can show that there is no solution")
        if not answer.model:
            raise self.answer_text.error(None, "there is no model: no line starts with 'v'")
        value = self.value_of(answer)
        if value is not None and (claim := answer.objective):
            claimed = parse_value(self.answer_text, (claim.text.split() or [""])[0], claim.line)
            if claimed != value:
                message = f"the model's objective is {number_text(value)}, not {number_text(claimed)}"
                raise self.answer_text.error(claim.line, message)
        return value

    def value_of(self, answer: PrintedAnswer) -> "Number | None":
        """Of a model that meets every constraint."""
        raise NotImplementedError

    def unknown_variable(self, name: str, line: int) -> InputError:
        return self.answer_text.error(line, f"{self.problem_text.path} has no variable {quote(name)}")

    def missing_value(self, name: str) -> InputError:
        return self.answer_text.error(None, f"the model has no value for {quote(name)}")

    def broken_row(self, line: int) -> InputError:
        stated = next(text for number, text in self.problem_text.lines() if number == line)
        return self.problem_text.error(line, f"the model breaks {quote(' '.join(stated[:1000].split()), 100)}")
