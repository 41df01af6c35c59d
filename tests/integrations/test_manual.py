import re
from pathlib import Path

MANUAL = Path(__file__).parents[2] / "docs" / "integrations.md"


def test_the_examples_in_the_manual_hold():
    examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert len(examples) == 4
    for example in examples:
        exec(example, {})
