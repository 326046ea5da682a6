"""Scripts and data files as people save them."""

import codecs
from fractions import Fraction

import pytest
from support import fails, fractions, run

SCRIPT = '#!/usr/bin/env umbral\n# café\nK = chi .\talpha\nprint("é", E[(K – alpha’ + µ)²])\n'
SAVED = {
    "utf-8": SCRIPT.encode(),
    "byte-order mark": SCRIPT.encode("utf-8-sig"),
    "utf-16": SCRIPT.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + SCRIPT.encode("utf-16-be"),
    "utf-16 without a mark": SCRIPT.encode("utf-16-le"),
    "utf-32": SCRIPT.encode("utf-32"),
    "windows-1252": SCRIPT.encode("cp1252"),
    "crlf": SCRIPT.replace("\n", "\r\n").encode(),
    "cr": SCRIPT.replace("\n", "\r").encode(),
    "no last newline": SCRIPT.rstrip().encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_saved_script(form, tmp_path):
    (tmp_path / "s.umb").write_bytes(SAVED[form])
    assert run(f'use "{tmp_path}/s.umb"') == "é mu^2 + 2*a_2 - 3*a_1^2"


def test_use_runs_a_file_once_and_relative_to_its_user(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "a.umb").write_text('use "b.umb"\nuse "../lib/b.umb"\nn + 1')
    (tmp_path / "lib" / "b.umb").write_text('print("once"); n = 1')
    assert run(f'use "{tmp_path}/lib/a.umb"') == "once\n2"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary file"),
        (bytes(64), "binary file"),
        ("α".encode() + b" + \xe9", "encoding"),
        (b'use "s.umb"', "cycle: s.umb -> s.umb"),
    ],
)
def test_an_unreadable_script_names_the_cause(content, cause, tmp_path):
    if content is not None:
        (tmp_path / "s.umb").write_bytes(content)
    assert cause in fails(f'use "{tmp_path}/s.umb"').message
    assert "folder" in fails(f'use "{tmp_path}"').message


HALVES = [Fraction(1, 2), Fraction(-5, 4), 14]
SEQUENCES = {
    "# A000108\n\n0 1\n1 1\n2 2\n3 5 # five\n": [1, 2, 5],
    "1 1\r\n2\t2\r\n3 5": [1, 2, 5],
    "-1 7\n0 7\n1 3\n": [3],
    "0.5\n-1.25\n14\n": HALVES,
    "Moments of X, 2024\n\nvalue\n1/2\n\n−1.25\n1.4e1\n,\n": HALVES,
    "0.5,-1.25,14\n": HALVES,
    "0.5, -1.25, 14,": HALVES,
    "0.5 -1.25 14": HALVES,
    "[1/2, -5/4, 14]\n": HALVES,
    "1, 2, 5,\n14, 42": [1, 2, 5, 14, 42],
    "m1;m2;m3\n0,5;-1,25;14\n;;\n": HALVES,
    "m0,m1,m2,m3\n1,0.5,-1.25,14": HALVES,
    "sep=;\nmoments;0,5;-1,25;14": HALVES,
    "0,5;\n-1,25;\n14;\n": HALVES,
    "0,5\n-1,25\n14\n": HALVES,
    '"0,5"\n"-1,25"\n"14,0"\n': HALVES,
    "n,a(n)\n0,1\n1,0.5\n2,-1.25\n3,14\n": HALVES,
    "n;a\n1;0,5\n2;-1,25\n3;14\n": HALVES,
    "n\t0\t1\t2\t3\na\t1\t0.5\t-1.25\t14": HALVES,
    ",0.5\n,-1.25\n,14": HALVES,
    '"1,234,567"\n"1,000"\n0.1': [1234567, 1000, Fraction(1, 10)],
    "1.234,5;1.000": [Fraction(2469, 2), 1000],
    "9" * 5000: [10**5000 - 1],
}


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "data").write_bytes(text.encode(encoding))
    return f'read_sequence("{tmp_path}/data")'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("text", SEQUENCES, ids=lambda text: repr(text[:30]))
def test_a_sequence_is_read(text, encoding, tmp_path):
    if len(text) > 4300:
        assert run(f"{read(tmp_path, text, encoding)} == [10^5000 - 1]") == "true"
    else:
        assert fractions(read(tmp_path, text, encoding)) == SEQUENCES[text]


REFUSED = {
    "1,5\n2,5\n3,25\n": "ambiguous",
    "1,5": "ambiguous",
    "1 5": "ambiguous",
    "1.234;5": "ambiguous",
    '"1,234"\n5': "ambiguous",
    "2 1\n3 2\n": "order 1 is missing",
    "1 1\n2 2\n4 14\n": "line 3: expected the index 3",
    "1;2;3\n4;5;6\n7;8;9": "3 rows and 3 columns",
    "1,,5": "a term is missing",
    "1\n2\nfive\n": "line 3: five is not an exact number",
    "1O\n2\n5\n": "line 1: 1O is not an exact number",
    "#N/A\n2\n5": "line 1",
    "NaN\n2\n5": "line 1",
    "1\n1.23457E+15\n": "rounded by a spreadsheet",
    "moment\nabout 0.5\n2\n": "found about",
    'm\n1\n""\n5\n': "line 3: a term is missing",
    "%S A000108 1,1,2,5": "not an exact number",
    ",moment\n0,1.0\n1,2.0\n": "ambiguous",
    "n,moment\n1,\n2,\n": "not all of them have numbers",
    "m1;m2;m3\n;2;5": "not all of them have numbers",
    "1/0": "divides by zero",
    "# nothing\n": "no numbers",
}


@pytest.mark.parametrize("text", REFUSED, ids=repr)
def test_a_doubtful_file_is_refused_with_its_cause(text, tmp_path):
    assert REFUSED[text] in fails(read(tmp_path, text)).message
