"""Which texts VeriPB reads as they are. The verdicts follow its format overview and its parsers' rules."""

import gzip
from random import Random
from unittest import mock

import pytest

from prs.formats.answers import veripb
from prs.formats.reading import FORMATS, parse_source
from tests.formats.meaning import read, text_of, written
from tests.formats.random_files import random_file

READABLE = [
    ("opb", "* a /* comment\n\nmin: -3 tea +2 ~_x[1]{2}^-3 4 ;\n  1 tea\t1 x1>=1;\n+1 x1 <= 0 ;\n>= 0 ;\n"),
    ("opb", "min: ;\r\n1 x1 = 1 ;"),
    ("opb", "@a 1 x1 >= 0 ;\n@b @c 1 x1 1 x2 = 1 ;\n"),
    ("opb", "@a x1 ~x2 ==> 1 x3 >= 1 ;\nx1 <== 1 x3 >= 1 ;\n@b @c x2 <==> 1 x3 <= 0 ;\n@d @e x1 ==> 1 x2 = 1 ;\n"),
    ("cnf", "c one\np cnf 2 3\n1 2 0 -1\n2 0\nc two\n\n0\n"),
    ("cnf", "p cnf 0 0\n"),
    ("wcnf", "c one\nh 1 2 0\n3 -1 0\n4 -2 1 1 0\nh 0\n"),
]
UNREADABLE = [
    *[
        ("opb", f"1 x1 1 x2 >= 1 ;\n{line}\n")
        for line in [
            "/* comment */",
            "preserved: x1 x2 ;",
            "1 x1 >= 1 ; * comment",
            "name: 1 x1 >= 1 ;",
            "@one 1 x1 = 1 ;",
            "@one @two 1 x1 >= 1 ;",
            "@a.b 1 x1 >= 1 ;",
            "x1 + x2 >= 1 ;",
            "+ 1 x1 >= 1 ;",
            "+1*x1 >= 1 ;",
            "1 ~~x1 >= 1 ;",
            '1 "x1" >= 1 ;',
            "1 x1-x2 >= 0 ;",
            "1 x1 x1 >= 1 ;",
            "1.0 x1 >= 1 ;",
            "1 x1 >= 1e0 ;",
            "1 x1\n1 x2 >= 1 ;",
            "1 x1 >= 1 ; 1 x2 >= 1 ;",
            "1 x1 >= 1\n1 x2 >= 1 ;",
            ";",
            *[f"1 x1 {relation} 1 ;" for relation in [">", "<", "==", "=>", "≥", "≤"]],
            "Min: 1 x1 ;",
            "min: +2 +1 x1 ;",
            "\N{MINUS SIGN}1 x1 >= -1 ;",
            "1\N{NO-BREAK SPACE}x1 >= 1 ;",
        ]
    ],
    ("opb", "\ufeff1 x1 >= 1 ;\n"),
    ("opb", "1 x1 >= 1 ;\n".encode("utf-16")),
    ("opb", b"* caf\xe9\n1 x1 >= 1 ;\n"),
    ("opb", "1 x1 >= 1 ;\r1 x2 >= 1 ;\r"),
    ("opb", "1 x1 >= 1 ;\n\x1a"),
    ("cnf", "1 2 0\n"),
    ("cnf", "c one\n\np cnf 2 1\n1 2 0\n"),
    ("cnf", "P CNF 2 1\n1 2 0\n"),
    ("cnf", "p cnf 1 1\n1 2 0\n"),
    ("cnf", "p cnf 2 1\n1 2 0\n%\n0\n"),
    ("wcnf", "p wcnf 2 2 10\n10 1 2 0\n3 -1 0\n"),
    ("wcnf", "h 1 2 0\n5 0\n"),
    ("wcnf", "h 1 2 0\n3 -1 -1 0\n"),
]


def veripb_reads(format, content, chunk=1 << 20):
    text = text_of(content)
    with mock.patch("prs.formats.text.CHUNK", chunk):
        return veripb.veripb_reads(text, parse_source(text, format))


@pytest.mark.parametrize("chunk", [1, 20, 1 << 20])
def test_only_the_strict_forms_pass(chunk):
    assert [case for case in READABLE if not veripb_reads(*case, chunk)] == []
    assert [case for case in UNREADABLE if veripb_reads(*case, chunk)] == []


def test_an_archive_is_judged_by_its_content():
    assert veripb_reads("cnf", gzip.compress(b"p cnf 1 1\n1 0\n"))


@pytest.mark.parametrize("format", FORMATS)
def test_the_opb_that_prs_writes_passes(format):
    for seed in range(20):
        text, _ = written(read(random_file(Random(seed), format).text, format), "opb")
        assert veripb_reads("opb", text), text
