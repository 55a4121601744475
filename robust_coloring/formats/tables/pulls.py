"""Which way a heading, a title or a word pulls the two ends of a pair: apart, or together.

One unknown word can turn a heading round, as in "Disruptive together", and so can known words in a new order, as in
"Do not keep from". So `pull_of` gives only the way that the words lean, and `is_whole` says whether they make one of
the few sentences whose meaning is plain.
"""

import re
from functools import lru_cache

from .roles import IDENTIFIERS, LONGEST_HEADING, PEOPLE, words_of

APART, TOGETHER, UNCLEAR = "apart", "together", "unclear"
_ENDINGS = "(?:e|s|es|d|ed|ing|ly|ely|ion|ions|y|ies|le|ility|ance|ence|ences|ship|ships|er|ers|en|t|r|in|innen)?"


class _Words:
    """In the patterns, an underscore stands for a blank. A star stands for an ending, or in a part for any letters."""

    def __init__(self, patterns: str) -> None:
        choices = "|".join(patterns.split()).replace("_", " ")
        self.whole = re.compile(rf"\b(?:{choices.replace('*', _ENDINGS)})\b")
        self.part = re.compile(r"\b(?:" + choices.replace("*", r"\w*") + r")\b")


_PARTING = (
    "apart away separat* split* exclu* forbid* forbidden ban banned veto* block(ed|list) blacklist* "
    "different_(table|group|team|room|class|cabin|color|colour)s? *trenn* getrennt eloign* uit_elkaar"
)
_HOSTILITY = (
    "avoid* conflict* clash* enem* foes? rival* hate* feud* fight* argu* bull(y|i)* tension* problem* trouble* "
    "(dis|un|in|non)(lik|friend|want|wish|prefer|compatib|similar|desir)* "
    "*konflikt* feind* *meid* vermeiden streit* conflit* ennemi* evit* evitar vijand* nemic* inimig*"
)
# In a graph these are conflicts. People may well want to be adjacent, or to overlap.
_OF_GRAPHS = "interfer* overlap* collid* collision* border* adjacen* adjacency distance* different differs?"
_APART = _Words(f"{_PARTING} {_HOSTILITY} {_OF_GRAPHS} mind object(s|ion|ions)")
_PLAINLY_APART = _Words("apart separat* avoid* conflict* clash* enem* dislik* incompatib* *konflikt*")
_LIKES = (
    "friend* *friends? budd(y|ies) pals? besties? bffs? likes? liked liking love[sd]? favou?rit* affinit* together "
    "closeness synerg* attract* happiness rapport allies companions? must_?link gets?_(on|along) plus_(one|1) "
    "(sit|seat|seated|be|go|put|place|keep|stay|pair|group|team|room|work|play|bunk|share)(_up)?_(with|next|beside) "
    "(sit|seat)_near next_to same_(table|group|team|room|class|cabin|color|colour) "
    "*freund* zusammen* mag amie?s? ensemble amig[oa]s? amic[oaih]e? junt[oa]s? insieme vriend* samen"
)
_LIKING = _Words(_LIKES)
# These take their direction from what is wanted: "prefers to avoid".
_WANTS = (
    "want* wish* prefer* preferred request* desire* choice* choose* chosen picks? nominat* would_like likes?_to "
    "rather *wunsch* wunschpartner mochte souhait* voeux? voorkeur* wens* quiere"
)
_WANTING = _Words(_WANTS)
# Schools part twins, and hosts seat them side by side.
_COMPANY = "partner* partenaires? parejas? *(room|team|class|seat|table|house|flat|bunk|work|play)mates? mates?"
_EITHER = _Words(
    f"{_COMPANY} spouses? couples? husband wife married siblings? twins? brothers? sisters? family relatives? knows? "
    "similar* compatib* correlat* match(es|ed|ing)? same close ally with mit avec con alongside near "
    "beside bonds? bonus* benefits? rewards? gains? profits? utility"
)
_PAST = _Words("previous* prior former* past ex already earlier last(?!_name)")
_NOTS = (
    "not never cannot (ca|do|does|wo|must|should|would|is|are)nt no(?=_(?!of|[0-9])) non without (?<!at_)least refus* "
    "nicht nie niemals kein* ohne pas jamais sans nunca sin nao niet nooit geen"
)
_NOT = _Words(_NOTS)
_ANYONE = {"name", "names", "id", "person", "other", "another", "first", "second", "one", "two", "full", "email"}
_NEUTRAL = {
    *f"{IDENTIFIERS} {PEOPLE}".split(),
    *("from", "to", "source", "target", "src", "dst", "left", "right", "node", "vertex", "item", "column"),
    *("who", "whom", "and", "von", "nach", *_ANYONE),
}
_JOINING = {"pair", "link", "edge", "connection", "nbr"}  # neutral in a graph; among people they may join two
# None of these turns a heading round.
_GRAMMAR = (
    "to who whom first second one two full email de the an of in as is are be has have share do does you your yours "
    "my me their they them we there this "
    "that these should must shall would will can always please keep kept put place placed sit seat seated work go "
    "group* team* table* pair* any anyone anybody someone somebody best most top third st nd rd th optional list "
    "score* rating* level* weight* strength value* cost* penalt* rank* probabilit* count"
)
# The parts of a sentence. A phrase comes before the words in it.
_PARTS = {
    "not": _Words(_NOTS),
    "near": _Words(f"{_WANTS} {_LIKES}"),
    "parted": _Words(_PARTING),
    "hostile": _Words(_HOSTILITY),
    "company": _Words(_COMPANY),
    "with": _Words("with beside near alongside mit avec con met"),
    "from": _Words("from von"),
    "or": _Words("or and"),
    "": _Words(rf"{_GRAMMAR} {IDENTIFIERS} {PEOPLE} ({'|'.join(PEOPLE.split())})s [1-9]\d{{0,3}} [a-dis]"),
}
_NEAR = "(<near>|<company>|<with>)"
_AGAINST = "(<near>)*(<parted>(<from>)?|<hostile>(<with>|<from>)?)"
_SENTENCE = re.compile(
    rf"({_NEAR}(<or>)?)*|{_NEAR}*<not>{_NEAR}+|{_NEAR}+<not>|(<company>)?{_AGAINST}(<or>{_AGAINST})*"
)
_IN_GRAPHS = _Words(_OF_GRAPHS)


def _spaced(text: str) -> str:
    """The words in brackets count too."""
    return " ".join(words_of(re.sub(r"[][()]", " ", re.sub("['\u2019]", "", text))))


@lru_cache(maxsize=4096)
def pull_of(text: str) -> str | None:
    """None if the text has no word that is known to pull."""
    words = _spaced(text)
    denials, wants = len(_NOT.part.findall(words)), _WANTING.part.search(words)
    words = _WANTING.part.sub(" ", words)
    likes = _LIKING.part.search(words)
    if _APART.part.search(words):
        return UNCLEAR if likes or denials else APART
    if denials:
        return APART if denials == 1 and not (_PAST.part.search(words) or "matter" in words) else UNCLEAR
    if likes or wants:
        return UNCLEAR if _PAST.part.search(words) else TOGETHER
    return UNCLEAR if _EITHER.part.search(words) else None


def _are_neutral(words: str, known: set[str]) -> bool:
    return all(
        word in known or word.removesuffix("s") in known or word.isdigit() or (len(word) == 1 and word.isascii())
        for word in words.split()
    )


@lru_cache(maxsize=4096)
def is_whole(text: str, of_people: bool = False) -> bool:
    """Whether every word and sign is known, so that the text means what `pull_of` says."""
    if len(text) > LONGEST_HEADING or re.search(r"[^\w\s'\u2019?:.,()\[\]#/-]|(?<!\w)-|-(?!\w)", text):
        return False
    words = _spaced(text.removesuffix(" no."))
    if words == "never" or (pull_of(text) is None and _are_neutral(words, _NEUTRAL)):
        return True
    if re.search(r"\b(without|no$)", words):  # "Lost without", "Together: no"
        return False
    if not of_people:
        words = _IN_GRAPHS.whole.sub("conflict", words)
        words = " ".join(word for word in words.split() if word not in ("node", "vertex", "item", "source", "target"))
    for name, part in _PARTS.items():
        words = part.whole.sub(f"<{name.upper()}>" if name else "", words)
    return _SENTENCE.fullmatch(words.replace(" ", "").lower()) is not None


def may_mean_together(heading: str) -> bool:
    """As "Friend or foe" and "Do not separate from" may. "Partner" and "Contact" say nothing either way."""
    return pull_of(heading) != APART and any(each.part.search(_spaced(heading)) for each in (_LIKING, _WANTING, _NOT))


def pull_of_title(text: str) -> str | None:
    """APART or TOGETHER. A title or a file's name has many words by chance, such as "not" and "problem"."""
    pull, words = pull_of(text), _spaced(text)
    is_plain = _PLAINLY_APART.part.search(words) or _LIKING.part.search(words)
    return pull if pull == TOGETHER or (pull == APART and is_plain) else None


def is_neutral(heading: str, beside: str = "", of_people: bool = False) -> bool:
    """Whether a heading only names a thing, as "Name" and "Other" do, or a thing of the kind `beside` it."""
    if of_people:
        return _are_neutral(_spaced(heading), {*_ANYONE, *_NEUTRAL.intersection(words_of(beside)), "to", "target"})
    return _are_neutral(" ".join(words_of(heading)), {*_NEUTRAL, *_JOINING, *words_of(beside)})


def is_known_heading(heading: str) -> bool:
    """Of a column of partners: it names a thing, or says in known words which way the pairs pull."""
    is_named = bool(words_of(heading)) and is_neutral(heading)
    return is_named or (pull_of(heading) in (APART, TOGETHER) and is_whole(heading))


def penalty_of(word: str) -> float | None:
    """What a word stands for in place of a number. None if it is not known."""
    pull, words = pull_of(word), set(words_of(word))
    is_wanted = _WANTING.part.search(word.lower())
    if words == {"always"} or (pull == TOGETHER and words & {"together", "always", "must"}):
        return -1.0 if is_wanted else -float("inf")
    if pull == APART:
        return 1.0 if is_wanted or words & {"dislike", "dislikes", "avoid"} else float("inf")
    return -1.0 if pull == TOGETHER else None
