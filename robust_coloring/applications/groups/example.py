"""A made-up year of pupils, to try things on."""

import random
from itertools import product

from ..boards import Example

_BEGINNINGS = "Ar Bel Cir Do El Fen Gi Ha Il Jo Ka Lu Mi No Or Pe Ra Si Ta Ve".split()  # noqa: SIM905
_ENDINGS = ("vik", "ka", "ro", "na", "lo")
_FAMILIES = ("Alder", "Birch", "Cedar", "Elm", "Fern", "Hazel", "Larch", "Maple", "Oak", "Reed", "Rowan", "Yew")
CIRCLE, IN_A_CLASS = 8, 15  # pupils who name each other as friends; pupils in a class


def example(count: int = 60) -> Example:
    draw = random.Random(1)
    everyone = [f"{first}{last} {family}" for first, last, family in product(_BEGINNINGS, _ENDINGS, _FAMILIES)]
    names = draw.sample(everyone, count)
    rows = []
    for number, name in enumerate(names):
        start = number - number % CIRCLE
        circle = [other for other in names[start : start + CIRCLE] if other != name]
        friends = draw.sample(circle, min(draw.randint(1, 3), len(circle)))
        if number == 0:
            friends[0] = friends[0][:-1]  # a slip of the pen, for the user to put right
        foe = names[(number + 2 * CIRCLE) % count] if number % 10 == 3 else ""
        rows.append((name, draw.choice("FM"), draw.randint(40, 99), "; ".join(friends), foe))
    table = [("name", "gender", "reading", "friends", "not with"), *sorted(rows)]
    words = ["pupils.csv", f"--colors={count // IN_A_CLASS}", "--numbered=Class", "--friends=friends"]
    return Example({"pupils.csv": table}, [*words, "--avoid=not with", "--mix=gender", "--mix=reading"])
