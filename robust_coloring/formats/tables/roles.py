"""What a command wants of a table, and how well a heading names it."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

# Words that say how a thing is identified, and not what it is.
IDENTIFIERS = (
    "id ids code codes no nr num number nummer numero name names naam nom nome nombre label title titel key codigo "
    "codice cod cd geoid fips iso uid ref"
)
PEOPLE = (
    "person people guest student pupil child kid participant member player attendee employee learner delegate camper "
    "volunteer golfer staff colleague worker athlete resident candidate trainee scout gast schuler teilnehmer eleve "
    "invite personne alumno invitado persona aluno leerling deelnemer "
    "nimi navn namn jmeno imie isim nev 姓名 名字 氏名 名前 이름 имя фио"
)
THINGS = "exam course flight trip task job shift meeting event booking lesson talk train region country county state"
_IDENTIFIER = "|".join(IDENTIFIERS.split())
_FILLERS = {*IDENTIFIERS.split(), "of", "de", "del", "du", "do", "da", "des", "la", "the", "l", "d", "n", "list"}
_COUNTERS = (
    "id row rowid rowname rownames index idx no nr n line sr srno sno slno serial serialno lfdnr unnamed0 unnamed"
)
TOTALS = ("total", "totals", "sum", "grandtotal", "summe", "gesamt", "totaal", "totale", "mean", "average")
LONGEST_HEADING = 100  # characters that are looked at
EXACT, QUALIFIED, MENTIONED = 0, 1000, 2000  # how a heading names a role: "exam", "exam code", "exam date"


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    """In lower case, with no accents and no unit in brackets. Digits and capitals start new words."""
    text = re.sub(r"\(.*\)|\[.*\]", " ", heading[:LONGEST_HEADING])
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not "\u0300" <= c <= "\u036f")
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", unicodedata.normalize("NFC", text))
    return tuple(re.findall(r"\d+|[^\W\d_]+", text.casefold()))


def plain(heading: str) -> str:
    return "".join(words_of(heading))


def stem(heading: str) -> str:
    """What numbered headings, such as Course 1 and Course 2, have in common."""
    return re.sub(r"\d+", "", plain(heading))


def noun_in(heading: str) -> str:
    """The plural of what a heading such as "Flight no" names; empty if that is not known."""
    nouns = (*THINGS.split(), "guest", "student", "pupil", "player", "participant", "member", "sample", "item")
    noun = next((word for word in words_of(heading) if word in nouns), "")
    return noun and re.sub("(?<=[rt])y$", "ie", noun) + "s"


def heads_a_counter(heading: str) -> bool:
    return plain(heading) in ("", *_COUNTERS.split())


def made_of(vocabulary: str) -> Callable[[str], bool]:
    """A test for headings that have only these words, and numbers beside them."""
    known = {*map(plain, vocabulary.split())}

    def test(heading: str) -> bool:
        words = {word for word in words_of(heading) if not word.isdigit()} - _FILLERS
        return bool(words) and words <= known

    return test


@dataclass(frozen=True)
class Role:
    """A column that a command needs, or can use."""

    name: str
    spellings: str = ""  # other headings, the likeliest first, as `plain` writes them
    numeric: bool = False
    required: bool = True
    only_by_heading: bool = False
    never_under: str = ""  # words of headings whose columns are not guessed to have it
    several: bool = False  # whether further columns may list more of the same
    phrases: Callable[[str], bool] | None = None  # tells further headings of which every word is known

    @cached_property
    def _places(self) -> dict[str, int]:
        words = [plain(self.name), *map(plain, self.spellings.split())]
        return {word: place for place, word in reversed(list(enumerate(words)))}

    def rank(self, heading: str) -> int | None:
        """Lower is better; None if the heading does not name this role."""
        return _cached_rank(self, heading[:LONGEST_HEADING])

    def _rank(self, heading: str) -> int | None:
        words, whole = words_of(heading), plain(heading)
        if whole in self._places:
            return EXACT + self._places[whole]
        core = "".join(word for word in words if word not in _FILLERS and not word.isdigit())
        bare = re.sub(rf"s?({_IDENTIFIER})$", "", stem(heading))
        forms = [
            core,
            re.sub(rf"({_IDENTIFIER})$", "", whole),
            bare,
            *(re.sub("(s|es|en)$", "", f) for f in (core, bare)),
        ]
        places = [self._places[f] for f in (*forms, core.removesuffix("s")) if len(f) > 1 and f in self._places]
        if places:
            return QUALIFIED + min(places)
        singular = [form for word in words if len(word) > 2 for form in (word, word.removesuffix("s"))]
        places = [self._places[word] for word in singular if word in self._places]
        return MENTIONED + min(places) if places else None

    def is_named_by(self, heading: str) -> bool:
        rank = self.rank(heading)
        return rank is not None and rank < MENTIONED

    def recognizes(self, heading: str) -> bool:
        """Whether the whole heading is known. Anything less makes the column a guess."""
        return self.is_named_by(heading) or bool(heading and self.phrases and self.phrases(heading))


_cached_rank = lru_cache(maxsize=4096)(Role._rank)
