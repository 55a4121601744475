"""A history with a further column that says whether there was a conflict."""

import pytest


@pytest.mark.parametrize(
    ("flags", "line"), [("1 2 0 1", 4), ("yes no yes yes", 3), ("1 1 1 1", None), ("yes yes yes yes", None)]
)
def test_a_row_that_may_be_no_conflict_is_a_guess(cli, saved, flags, line):
    rows = zip(("w1,a,b", "w1,b,c", "w2,a,c", "w3,c,a"), flags.split(), strict=True)
    path = saved("week,u,v,clashed\n" + "".join(f"{row},{flag}\n" for row, flag in rows))
    guesses = cli("history", path, "-c", 2, "--iterations", 1000, "--json").json["input"]["guesses"]
    assert len(guesses) == (0 if line is None else 1)
    assert all(f"line {line}" in guess and "every row for a conflict" in guess for guess in guesses)
