"""What a file's pairs mean: conflicts, wishes, penalties or probabilities. It is never assumed against the evidence."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.arrays import Floats
from ...model.errors import show
from ..reading import Guess, Question, ask, ways_in
from ..source import Source
from ..tables.grid import Grid
from ..tables.pulls import (
    APART,
    TOGETHER,
    UNCLEAR,
    is_neutral,
    is_whole,
    may_mean_together,
    pull_of,
    pull_of_title,
)
from ..tables.roles import PEOPLE, Role, plain, stem, words_of

_PENALTIES = "cost weight penalties gewicht kosten strafe poids cout penalite peso costo coste custo penalizacion"
_PROBABILITIES = "probability prob chance likelihood risk q pr wahrscheinlichkeit kans"
_AMOUNTS = "value p w count frequency strength score wert valeur valor"
_WEIGHTS = ("weight", "gewicht", "poids", "peso")  # penalties, unless something else speaks of liking
_MERITS = {"score", "strength"}  # between people, more of these is as often better as worse
_RANKS = {"rank", "ranking", "priority", "order", "choice", "position"}  # the lowest may be the strongest


def _says_value(heading: str) -> bool:
    return pull_of(heading) is not None and is_whole(heading)


VALUE = Role(
    "value", f"penalty {_PROBABILITIES} {_PENALTIES} {_AMOUNTS}", numeric=True, required=False, phrases=_says_value
)
_PERSON = Role("person", f"name {PEOPLE}")
_NEIGHBOR = Role("neighbor", "neighbour nachbar voisin vecino vizinho buur buren")
_REMARK = re.compile(rb'(?m)(?:^[#%]+ |\A\s*\{\s*"(?=[^"]*"\s*:\s*\[\s*[\[{]))([^"\r\n]+)')  # or JSON's outer key
_OF_PARTING = re.compile("apart|separat|split|cut|not")  # a cost of this is a wish to share
_NO_VALUES = "give --values affinity if they are wishes to be together, or --values none if they are to be kept apart"
_BY_HEADINGS = "head a column 'Friend' if it holds wishes, and 'Avoid' if it holds people to be kept apart"
_VALUES = "give --values affinity if a higher value is a stronger wish to share, or --values penalty if it is a cost"


@dataclass(frozen=True)
class Evidence:
    """What is known of the pairs, apart from the headings of their own columns."""

    place: str
    kind: str | None  # what the user has said
    are_people: bool = False  # so that words which are not known may well speak of liking
    are_listed: bool = False  # on a roster; their values are never probabilities
    titles: Sequence[str] = ()
    remarks: Sequence[str] = ()  # the file's name and its comments, which count for less
    guesses: list[Guess] = field(default_factory=list)  # of the reading, which announces them

    @classmethod
    def of(cls, grid: Grid, source: Source, kind: str | None, are_listed: bool) -> "Evidence":
        """`source` is as it was loaded, with its comments."""
        titles = [row.cells[0] for row in grid.records if row.line < grid.line and len(row.cells) == 1]
        file = "" if source.made_from == "frame" else os.path.basename(source.name).partition(".")[0]
        remarks = [found.decode(errors="ignore") for found in _REMARK.findall(source.text[:500])[:3]]
        if not grid.header and len(grid.body) > 1 and len(grid.body[0].cells) == 1 < len(grid.body[1].cells):
            remarks.append(grid.body[0].cells[0])
        are_people = are_listed or bool(grid.named(_PERSON))
        return cls(source.place(grid.line), kind, are_people, are_listed, titles, [file, *remarks], grid.guesses)

    def _context(self) -> tuple[str | None, str]:
        """The pull of a title or a remark, and the words that have it."""
        words = next(filter(pull_of_title, (*self.titles, *self.remarks)), "")
        return pull_of_title(words), words

    def guess(self, told: str, ways: str) -> None:
        guess = Guess(self.place + told, ways)
        if guess not in self.guesses:
            self.guesses.append(guess)

    def _ask(self, words: str, ways: str) -> Question:
        return Question(f"{self.place}{show(words)} leaves it unclear which way the pairs pull; {ways}", ways_in(ways))

    def vouch_for(self, heading: str, pull: str, ways: str) -> None:
        """A direction that rests on part of a heading is a guess. Among the people of a roster it is a question."""
        if is_whole(heading, self.are_listed):
            return
        if self.are_listed:
            raise self._ask(heading, ways)
        self.guess(f"I took {show(heading)} to mean that the pairs are better {pull}, from some of its words", ways)

    def pull(self, key: str, partner: str, ways: str = _NO_VALUES) -> str:
        """APART or TOGETHER, for pairs under these two headings. Raises InputError if that is not clear.

        A graph's pairs are kept apart, with a warning, unless a heading or a title speaks for the opposite.
        """
        own = {pull_of(key), pull_of(partner)} - {None}
        context, words = self._context()
        if own - {UNCLEAR} and pull_of(partner) != UNCLEAR:
            own -= {UNCLEAR}
        is_unknown = not own and self.are_people and not is_neutral(partner, key, self.are_listed)
        is_unknown &= self.are_listed or not _NEIGHBOR.is_named_by(partner)
        if own in ({APART}, {TOGETHER}) and (context is None or context in own or own == {APART}):
            for heading in (each for each in (key, partner) if pull_of(each) or (self.are_listed and each == partner)):
                self.vouch_for(heading, str(*own), ways)
            return str(*own)
        if context == APART and TOGETHER not in own and pull_of(f"not {partner}") != UNCLEAR:
            if self.are_listed and (own or is_unknown or words in self.titles):
                self.vouch_for(words, APART, ways)
                self.vouch_for(partner, APART, ways)
            elif self.are_listed and not is_whole(words, True):
                self.guess(f"I took the pairs to be kept apart, since the file speaks of {show(words)}", ways)
            return APART
        is_titled_so = context == TOGETHER and words in self.titles
        speaks_of_liking = is_titled_so or TOGETHER in own or any(map(may_mean_together, (key, partner)))
        # On a roster, a title that is all that heads the pairs must be understood, and so must any that may pull.
        doubtful = [each for each in self.titles if pull_of(each) or not partner]
        doubtful += [each for each in self.remarks if pull_of(each) == UNCLEAR]
        if own or is_unknown:
            words = partner if pull_of(partner) or not own else key
        elif context is None and self.are_listed and doubtful:
            words = doubtful[0]
        elif context is None:
            if self.are_listed and ways != _VALUES:
                self.guess("I took the pairs to be kept apart, since no heading says which way they pull", ways)
            return APART
        if self.are_listed or speaks_of_liking or (own and ways == _VALUES):
            raise self._ask(words, ways)
        self.guess(f"the pairs are kept apart, though the file speaks of {show(words)}", ways)
        return APART

    def of_marks(self, key: str, partners: Sequence[str]) -> list[str]:
        """The pull of each column of partners, where pairs have no values."""
        if self.kind == "affinity":
            pulls = [APART if pull_of(partner) == APART else TOGETHER for partner in partners]
            if TOGETHER not in pulls:
                return [TOGETHER] * len(pulls)
            for partner in (partner for partner in partners if pull_of(partner) == APART):
                self.vouch_for(partner, APART, _BY_HEADINGS)
            return pulls
        # --values speaks for every column, so it is no answer where they may differ.
        ways = _NO_VALUES if len(set(map(stem, partners))) == 1 else f"{_BY_HEADINGS}. If all are alike, {_NO_VALUES}"
        return [APART if self.kind else self.pull(key, partner, ways) for partner in partners]

    def of_values(
        self, values: Floats, heading: str, what: str, in_percent: bool, ends: tuple[str, str] = ("", "")
    ) -> str:
        """Whether they are a "penalty", a "probability" or an "affinity". `what` names them in a question."""
        if self.kind:
            return self.kind
        word, pull, words = plain(heading), pull_of(heading), set(words_of(heading))
        is_cost = word.startswith(("penalt", *_PENALTIES.split()))
        is_chance = word.startswith("prob") or word in _PROBABILITIES.split()
        unclear = Question(f"{self.place}{what} may hold wishes or penalties; {_VALUES}", ways_in(_VALUES))
        if is_cost and not word.startswith(_WEIGHTS) and not any(map(_OF_PARTING.match, words)):
            return "penalty"
        if words & {"cost", "penalty"} and (pull == TOGETHER or any(map(_OF_PARTING.match, words))):
            raise unclear
        is_neutral_heading = not heading or (VALUE.is_named_by(heading) and not words & _MERITS)
        if pull is None and len(values) and (values <= 0).all() and is_neutral_heading and not is_chance:
            return "penalty"  # wishes, written as the manual has them
        if pull in (APART, TOGETHER):
            self.vouch_for(heading, pull, _VALUES)
        if pull is None and self.pull(*ends, _VALUES) == TOGETHER:
            pull = UNCLEAR if (values < 0).any() or (heading and VALUE.rank(heading) is None) else TOGETHER
        if pull == UNCLEAR or (pull == TOGETHER and (words & _RANKS or APART in map(pull_of, ends))):
            raise unclear
        if pull == TOGETHER:
            if len(values) and (values <= 0).all():
                raise unclear
            return "affinity"
        is_apart = APART in map(pull_of, (heading, *ends))
        if self.are_people and not (is_apart or is_neutral_heading or is_chance or words & {"cost", "penalty"}):
            raise unclear
        if self.are_listed and not (is_apart or is_chance or words & {"cost", "penalty"}):
            self.guess(
                f"I took {what} for penalties, so that a pair with a higher value is kept further apart", _VALUES
            )
        elif not heading and len(values) and 1e8 < values.min() <= values.max() < 2e9:
            told = f"I took {values[0]:.0f} for a penalty, though it may be a time in seconds"
            self.guess(told, "give --values penalty if that is right, or --values none")
        if is_cost or self.are_listed:
            return "penalty"
        if is_chance or in_percent:
            return "probability"
        if not len(values) or word in ("count", "frequency"):
            return "penalty"
        if (is_apart or not heading or VALUE.rank(heading) is not None) and not 0 <= values.min() <= values.max() <= 1:
            return "penalty"
        wishes = "--values affinity if a higher value is a stronger wish to share"
        if 0 <= values.min() <= values.max() <= 1:
            ways = ["--values penalty", "--values probability", "--values none", wishes]
            raise ask(f"{self.place}{what} may hold penalties or probabilities", ways)
        raise ask(f"{self.place}{what} may hold penalties or wishes", ["--values penalty", "--values none", wishes])
