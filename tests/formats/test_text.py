"""The same file, as different programs save it."""

import bz2
import gzip
import lzma
import os
import re
import subprocess
import sys
import threading

import pytest

from prs.formats import limits, text
from prs.formats.reading import read_source
from prs.problem.errors import InputError
from tests.formats.meaning import read, refusal, solutions, text_of
from tests.formats.samples import CNF, OPB, SAMPLES

KEYWORDS = r"(?im)^(p \w+|[chk] |min:|soft:|[a-z][a-z ]+$)"
SAVINGS = {
    "plain": str.encode,
    "byte order mark": lambda plain: plain.encode("utf-8-sig"),
    "UTF-16": lambda plain: plain.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big-endian": lambda plain: ("\ufeff" + plain).encode("utf-16-be"),
    "UTF-16, no mark": lambda plain: plain.encode("utf-16-le"),
    "UTF-32": lambda plain: plain.encode("utf-32"),
    "Windows-1252": lambda plain: plain.encode("cp1252"),
    "CRLF": lambda plain: plain.replace("\n", "\r\n"),
    "CR": lambda plain: plain.replace("\n", "\r"),
    "tabs": lambda plain: plain.replace(" ", "\t"),
    "no-break spaces": lambda plain: plain.replace(" ", "\xa0"),
    "minus signs": lambda plain: plain.replace("-", "\u2212"),
    "blank lines": lambda plain: "\n \n" + plain.replace("\n", "  \n\n"),
    "indented": lambda plain: "  " + plain.replace("\n", "\n  "),
    "no final newline": str.rstrip,
    "DOS end of file": lambda plain: plain + "\x1a",
    "upper-case keywords": lambda plain: re.sub(KEYWORDS, lambda match: match[0].upper(), plain),
    "lower case": str.lower,
    "gzip": lambda plain: gzip.compress(plain.encode()),
    "gzip in two parts": lambda plain: gzip.compress(plain[:30].encode()) + gzip.compress(plain[30:].encode()),
    "bzip2": lambda plain: bz2.compress(plain.encode()),
    "xz of UTF-16": lambda plain: lzma.compress(plain.encode("utf-16")),
    "lzma": lambda plain: lzma.compress(plain.encode(), lzma.FORMAT_ALONE, preset=0),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_every_saving_gives_the_same_problem_whatever_the_name(saving):
    for format, template, expected in SAMPLES.values():
        for name in ("download", f"FILE.{format.upper()}.gz"):
            source = read(SAVINGS[saving](template.format(note="Gödel\u2019s café, 5 €")), name=name)
            assert (source.format, source.warnings, solutions(source)) == (format, [], expected)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_characters_and_line_ends_may_straddle_chunks(monkeypatch, encoding):
    for size in range(4, 12):
        monkeypatch.setattr(text, "CHUNK", size)
        loaded = text_of("añé €\r\n\r\nöne\rtwo".encode(encoding))
        assert list(loaded.lines()) == [(1, "añé €"), (2, ""), (3, "öne"), (4, "two")]


@pytest.mark.parametrize(
    ("content", "format"),
    [
        ("1 -2 0\n", "cnf"),
        ("c only soft; x >= y\n1 2 0\nh 2 0\n", "wcnf"),
        ("1 2 0\nk 1 1 2 0\n", "knf"),
        ("c1: +1 x1 >= 1;\n", "opb"),
        ("c + d >= 1;\n", "opb"),
        (f"+{'9' * 3000} x1 >= 1;\n", "opb"),
        ("* a comment\n+1\nx1 >= 1;\n", "opb"),
        ("min:\n+1 x1;\n", "opb"),
        ("name + rows >= 1;\n", "opb"),
        ("[1] +1 x1 >= 1;\n", "wbo"),
        ("min x\nst\nx >= 1\nbin\nx\nend\n", "lp"),
        ("ROWS\n N obj\nENDATA\n", "mps"),
    ],
    ids=lambda value: value[:20],
)
def test_the_content_decides_when_the_name_does_not(content, format):
    assert read(content).format == format


def test_a_header_outranks_the_name_and_the_option_outranks_both():
    assert read("p wcnf 2 1\n3 1 2 0\n", name="a.cnf").format == "wcnf"
    assert read("3 1 2 0\n", name="a.wcnf").format == "wcnf"
    assert read("3 1 2 0\n", "wcnf", name="a.cnf").format == "wcnf"
    assert read(OPB, "opb", name="a.lp").format == "opb"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "file:1: the file holds no problem"),
        (b"c nothing\n", "file:1: the file holds no problem"),
        (b"\x7fELF\2\1\1\0\0\0", "file:1: this is binary data, not text"),
        (b"p cnf 1 1\n1 0\n\0\0\0", "file:3: this is binary data, not text"),
        (CNF.encode("utf-16")[:-1], "this is binary data, or broken UTF-16 text"),
        (b"PK\3\4....", "file:1: this is a zip archive; unpack it, or use gzip, bzip2 or xz"),
        (gzip.compress(CNF.encode())[:-9], "the archive is cut off"),
        (bz2.compress(CNF.encode())[:-9], "the archive is cut off"),
        (lzma.compress(CNF.encode())[:-9], "the archive is cut off"),
        (gzip.compress(CNF.encode())[:-8] + bytes(8), "the archive is broken: CRC check failed"),
    ],
    ids=range(10),
)
def test_what_is_not_text_is_refused(content, message):
    assert message in refusal(content)


def test_a_folder_and_a_missing_file_are_refused(tmp_path):
    with pytest.raises(InputError, match="this is a folder"):
        read_source(str(tmp_path))
    with pytest.raises(InputError, match=r"none\.cnf: No such file"):
        read_source(str(tmp_path / "none.cnf"))


def test_a_named_pipe_is_read(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    writer = threading.Thread(target=(tmp_path / "pipe").write_bytes, args=[lzma.compress(CNF.encode())])
    writer.start()
    assert solutions(read_source(str(tmp_path / "pipe"))) == SAMPLES["cnf"][2]
    writer.join()


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("FREE_UNPACKED_BYTES", 1 << 20, "unpacks to over 1000 times its size"),
        ("MOST_BYTES", 1 << 20, "larger than the limit"),
        ("MOST_LINES", 1000, "more than the limit of 1000 lines"),
    ],
)
def test_an_archive_is_unpacked_only_up_to_the_limits(monkeypatch, limit, value, message):
    monkeypatch.setattr(limits, limit, value)
    assert message in refusal(bz2.compress(b"\n" * (1 << 20)) * 10_000)


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "sparse.cnf", "wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 16 GiB"):
        read_source(file.name)


def test_reading_a_cnf_from_standard_input_imports_nothing_heavy():
    script = "import sys, prs.formats.reading as r; print(len(r.read_source('-').problem.rows), *sys.modules)"
    words = subprocess.run([sys.executable, "-c", script], input=CNF, text=True, capture_output=True).stdout.split()
    assert words[0] == "3"
    assert not {"numpy", "numba", "highspy", "fractions", "prs.formats.opb.reader", "prs.formats.mip.mps"} & set(words)
