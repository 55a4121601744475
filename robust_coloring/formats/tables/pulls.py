"""Which way a heading, a title or a word pulls the two ends of a pair: apart, or together.

No list of words is complete. So the lists hold only what is sure, and `is_neutral` tells a heading that says nothing
from one that says something unknown.
"""

import re
from functools import lru_cache

from .roles import IDENTIFIERS, PEOPLE, words_of

APART, TOGETHER, UNCLEAR = "apart", "together", "unclear"


def _any_of(patterns: str) -> re.Pattern[str]:
    """A star stands for any letters, and an underscore for a blank."""
    return re.compile(r"\b(?:" + "|".join(patterns.replace("*", r"\w*").split()).replace("_", " ") + r")\b")


_APART = _any_of(
    "apart away avoid* separat* split* conflict* clash* enem* foes? rival* hate* feud* fight* argu* bull(y|i)* "
    "tension* exclu* forbid* ban banned veto* block(ed|list) blacklist* problem* trouble* mind object(s|ion|ions) "
    "interfer* overlap* collid* collision* border* adjacen* distance* different differs? "
    "(dis|un|in|non)(lik|friend|want|wish|prefer|compatib|similar|desir)* "
    "*konflikt* *trenn* feind* *meid* streit* conflit* ennemi* evit* eloign* vijand* nemic* inimig* uit_elkaar"
)
_PLAINLY_APART = _any_of("apart separat* avoid* conflict* clash* enem* dislik* incompatib* *konflikt*")
_LIKING = _any_of(
    "friend* *friends? budd(y|ies) pals? besties? bffs? likes? liked liking love[sd]? favou?rit* affinit* together "
    "closeness synerg* attract* happiness rapport allies companions? must_?link gets?_(on|along) plus_(one|1) "
    "(sit|seat|seated|be|go|put|place|keep|stay|pair|group|team|room|work|play|bunk|share)(_up)?_(with|next|beside) "
    "(sit|seat)_near next_to same_(table|group|team|room|class|cabin|color|colour) "
    "*freund* zusammen* mag amie?s? ensemble amig[oa]s? amic[oaih]e? junt[oa]s? insieme vriend* samen"
)
# These take their direction from what is wanted: "prefers to avoid".
_WANTING = _any_of(
    "want* wish* prefer* request* desire* choice* choose* chosen picks? nominat* would_like likes?_to rather "
    "*wunsch* mochte souhait* voeux? voorkeur* wens* quiere"
)
# Schools part twins, and hosts seat them side by side.
_EITHER = _any_of(
    "partner* partenaires? parejas? *(room|team|class|seat|table|house|flat|bunk|work|play)mates? mates? spouses? "
    "couples? husband wife married siblings? twins? brothers? sisters? family relatives? knows? similar* compatib* "
    "correlat* match(es|ed|ing)? same close ally with mit avec con alongside near "
    "beside bonds? bonus* benefits? rewards? gains? profits? utility"
)
_PAST = _any_of("previous* prior former* past ex already earlier last(?!_name)")
_NOT = _any_of(
    "not never cannot (ca|do|does|wo|must|should|would|is|are)nt no(?=_(?!of)) non without least refus* "
    "nicht nie niemals kein* ohne pas jamais sans nunca sin nao niet nooit geen"
)
_NEUTRAL = {
    *f"{IDENTIFIERS} {PEOPLE}".split(),
    *("from", "to", "source", "target", "src", "dst", "left", "right", "node", "vertex", "item", "pair", "column"),
    *("first", "second", "one", "two", "other", "another", "who", "whom", "and", "full", "von", "nach", "email"),
    *("link", "edge", "connection", "nbr"),
}


@lru_cache(maxsize=4096)
def pull_of(text: str) -> str | None:
    """None if the text has no word that is known to pull."""
    words = " ".join(words_of(re.sub(r"[][()]", " ", re.sub("['\u2019]", "", text))))
    denials, wants = len(_NOT.findall(words)), _WANTING.search(words)
    words = _WANTING.sub(" ", words)
    likes = _LIKING.search(words)
    if _APART.search(words):
        return UNCLEAR if likes or denials else APART
    if denials:
        return APART if denials == 1 and not (_PAST.search(words) or "matter" in words) else UNCLEAR
    if likes or wants:
        return UNCLEAR if _PAST.search(words) else TOGETHER
    return UNCLEAR if _EITHER.search(words) else None


def may_mean_together(heading: str) -> bool:
    """As "Friend or foe" and "Do not separate from" may. "Partner" and "Contact" say nothing either way."""
    words = " ".join(words_of(re.sub("['\u2019]", "", heading)))
    return pull_of(heading) != APART and any(each.search(words) for each in (_LIKING, _WANTING, _NOT))


def pull_of_title(text: str) -> str | None:
    """APART or TOGETHER. A title or a file's name has many words by chance, such as "not" and "problem"."""
    pull, words = pull_of(text), " ".join(words_of(text))
    is_sure = pull == TOGETHER or (pull == APART and (_PLAINLY_APART.search(words) or _LIKING.search(words)))
    return pull if is_sure else None


def is_neutral(heading: str, beside: str) -> bool:
    """Whether a heading only names a thing of the kind `beside` it, as in "Camper 1, Camper 2" or "Name, Other"."""
    known = {*_NEUTRAL, *words_of(beside)}
    return all(
        word in known or word.removesuffix("s") in known or word.isdigit() or (len(word) == 1 and word.isascii())
        for word in words_of(heading)
    )


def penalty_of(word: str) -> float | None:
    """What a word stands for in place of a number. None if it is not known."""
    pull, words = pull_of(word), set(words_of(word))
    if words == {"always"} or (pull == TOGETHER and words & {"together", "always", "must"}):
        return -1.0 if _WANTING.search(word.lower()) else -float("inf")
    if pull == APART:
        is_mild = words & {"dislike", "dislikes", "avoid"} or _WANTING.search(word.lower())
        return 1.0 if is_mild else float("inf")
    return -1.0 if pull == TOGETHER else None
