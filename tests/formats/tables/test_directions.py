"""Headings that a teacher or a host might write above pairs. They and their directions are model-labelled."""

import pytest

import robust_coloring as rc
from robust_coloring.formats.graphs.pairs import read_pairs
from robust_coloring.formats.source import Upload, load

APART = """Keep separate from; Should not share a table with; Clashes with; Has problems with; Never pair with
Can't sit next to; Won't work with; Avoid pairing with; Please keep apart from; Not beside; No contact with
Distracts; Winds up; Is scared of; Copies from; Talks too much with; Silly together; Explosive with; Ex-wife
Divorced from; Restraining order against; Wants to be left by; Wants another table; Requests other group to
Best in another group to; Prefers another partner to; Favourite target; Picks fights with; Likes to annoy
Would rather be anywhere but with; Wants distance from; Last choice; Least wanted; Worst match; Already worked with
Sat with last term; Used to be friends with; Unfriendly to; Cheats with; Frenemy; Nemesis; Wishes to avoid
Too close to; Bad influence on; Gossips with; Keep an eye on with; Darf nicht neben; Pas avec; No sentar con
Niet naast; Lontano da; Move away from friend; Prefers others to; Friend to keep in other class; Stop sitting with
Together = trouble; Anyone but; Reported by; Left by partner; Picks at
Friend (x); Friend (N); Together (F); Sit with (0); Sit with: never; Kein Freund; Jamais ensemble; Anti-buddy"""
TOGETHER = """Wants to sit with; Please place with; Best friends with; Top choice; Requested roommate; Must stay with
Works well with; Gets on with; Is calmer with; Translates for; Looks after; Drives; Shares a lift with; Married to
Fiancée; Child; Colleague; Volunteer; Guest of; Brought by; Mentor; Reading buddy; Do not keep from
Must not be kept from; Never in another group to; Not in other team; Never be left by; Not optional
Can't be parted from
Lost without; Won't come without; Anxious apart from; Cries if separated from; Don't split up; No problem with
Has no conflict with; Does not mind; Never argues with; Conflict-free with; Split a table with; Separate room with
Blocked with; Away with; Non-negotiable; Stands up for; Fights for; Protects from bullies; Misses when away
Möchte neben; À côté de; Sentar junto a; Samen met; Vicino a; Not to be divided from; Cannot be in a different group to
No. 1 pick; Trouble without; Least trouble with; Problem solver with; Can't not be with"""


def headings(text):
    return text.replace("\n", "; ").split("; ")


def read_under(header):
    """None if the reader asks."""
    text = f"{header}\nAnn,Bo\nCy,Di\n".encode()
    try:
        return read_pairs(load(Upload("p.csv", text)), None, is_known={"Ann", "Bo", "Cy", "Di"}.__contains__)
    except rc.InputError as error:
        assert "--values affinity" in str(error)
        return None


@pytest.mark.parametrize(("text", "sign", "plain"), [(APART, 1, 10), (TOGETHER, -1, 6)], ids=["apart", "together"])
def test_no_heading_is_taken_the_wrong_way_round(text, sign, plain):
    """The first few of each list are plain enough to need no question."""
    read = {heading: read_under(f"Pupil,{heading}") for heading in headings(text)}
    assert [heading for heading, found in read.items() if found and sign * found.to_matrix()[0, 1] <= 0] == []
    assert [heading for heading in headings(text)[:plain] if read[heading] is None] == []


@pytest.mark.parametrize("title", ["Couples", "Car shares", "Trouble at lunch"])
def test_an_unknown_title_above_bare_pairs_gets_a_question(title):
    assert read_under(title) is None


@pytest.mark.parametrize("title", ["Not to be separated", "Do not split up", "Separation anxiety"])
def test_a_title_above_neutral_headings_must_be_known_whole(title):
    assert read_under(f"{title}\nPupil 1,Pupil 2") is None
    assert read_under("Keep apart\nPupil 1,Pupil 2").to_matrix()[0, 1] > 0
