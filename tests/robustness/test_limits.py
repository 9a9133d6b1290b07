"""Past each limit in docs/limits.md that a small file can reach, there is one clear refusal."""

import pytest

PAST = {
    "columns": ("Source,Target" + ",x" * 1000 + "\nK1:1,K2:1\n", "1,000 columns"),
    "cell": ("Source,Target\nK1:1,K2:1\nK1:2," + "x" * 131_073 + "\n", "too long"),
    "header": ("title\n" * 60 + "Source,Target\nK1:1,K2:1\n", "limit of 60 rows"),
    "lists": ("(kicad_sch " + "(a " * 101 + ")" * 102, "limit of 100"),
    "xml levels": ("<project><diagram>" + "<a>" * 300 + "</a>" * 300 + "</diagram></project>", "depth"),
    "toml levels": ("format = 1\nname = " + "[" * 5000 + "]" * 5000, "nested"),
    "project size": ("format = 1\n" + "#" * 17 * 2**20, "limit of 16 MB"),
}


@pytest.mark.parametrize("kind", PAST)
def test_past_a_limit(tmp_path, run, kind):
    content, words = PAST[kind]
    (tmp_path / "input").write_text(content)
    ran = run("check", tmp_path / "input")
    assert (ran.status, ran.err.count("\n")) == (2, 1)
    assert words in ran.err
