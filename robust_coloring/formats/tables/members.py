"""Which columns name the member and the group, in a table of one link a row that has columns to spare."""

from itertools import combinations

from .grid import Grid
from .people import name_parts
from .roles import Role, heads_a_counter, plain

_FIELD = Role("subject", "subj dept department prefix")


_CATALOG = Role("catalog", "catalognbr catalogue coursenumber courseno coursenum crsnum")


def _one_for(grid: Grid, role: Role, named: list[int], member: int | None) -> int:
    """Among columns whose headings all name the role, such as a student's name and number, or a degree and a module."""
    named = [i for i in named if grid.distinct(i) > 1] or named
    if member is not None:
        named = [i for i in named if not grid.determines(member, i)] or named
    best = max(named, key=grid.distinct)
    if plain(grid.headings[named[0]]) == role.name and member is not None:
        return named[0]
    if all(i == best or grid.determines(best, i) for i in named):
        return best
    raise grid.doubt(f"several columns may name the {role.name}", (grid.option(**{role.name: i}) for i in named))


def two_columns(grid: Grid, free: list[int], member: Role, group: Role) -> tuple[list[int], int]:
    """In a table of one link a row. Other columns count the rows, or follow from one of the two."""
    keys, groups = grid.chosen(member), grid.chosen(group)
    free = [i for i in free if i not in keys + groups]
    named = grid.named(member, free)
    if len(named) > 1:
        named = [i for i in named if not (grid.is_counter(i) and heads_a_counter(grid.headings[i]))] or named
    parts = name_parts(grid, free)
    if not keys and len(parts) > 1 and set(named) <= set(parts):
        keys = sorted(parts)
    if not keys and named:
        keys = [_one_for(grid, member, named, None)]
        finer = [i for i in free if grid.distinct(keys[0]) < grid.distinct(i) < 0.9 * len(grid.lines)]
        finer = [i for i in finer if grid.filled(i) >= grid.filled(keys[0]) and not grid.is_numeric(keys[0])]
        keys = [i for i in finer if grid.determines(i, keys[0]) and not grid.named(group, [i])][:1] or keys  # namesakes
    free = [i for i in free if i not in keys]
    if not groups and (named := grid.named(group, free)):
        groups = [_one_for(grid, group, named, keys[0] if len(keys) == 1 else None)]
    if keys and groups:
        return keys, groups[0]
    known, rows = keys[:1] + groups, len(grid.lines)
    pool = [i for i in free if i not in known]
    for keep in (lambda i: grid.distinct(i) > 1, lambda i: not grid.is_counter(i), lambda i: grid.distinct(i) < rows):
        if len(kept := list(filter(keep, pool))) + len(known) >= 2:
            pool = kept
    ranked = [*known, *sorted(pool, key=lambda i: -grid.distinct(i))][:30]
    for i in reversed(ranked[len(known) :]):
        if len(ranked) > 2 and any(
            grid.determines(j, i) and grid.distinct(j) < rows for j in ranked[: ranked.index(i)]
        ):
            ranked.remove(i)
    pairs = [(i, j) for i, j in combinations(sorted(ranked), 2) if set(known) <= {i, j}]
    if len(pairs) > 1:  # a link is seldom given twice, but a member often has one grade twice
        pairs = [pair for pair in pairs if grid.combinations(*pair)[0] >= 0.98 * rows] or pairs
    if not pairs:
        raise grid.source.error(f"expected a column for the {member.name} and one for the {group.name}", grid.line)
    if len(pairs) > 1:
        ordered = (sorted(pair, key=lambda i: (i in groups, i not in keys, -grid.distinct(i))) for pair in pairs)
        options = (grid.option(**{member.name: i, group.name: j}) for i, j in ordered)
        raise grid.doubt(f"it is not clear which columns name the {member.name} and the {group.name}", options)
    i, j = pairs[0]
    return (keys, j if i in keys else i) if keys else ([i], j)


def in_two_parts(grid: Grid, free: list[int], member: Role, group: Role) -> list[int]:
    """The member's column, and the two that name a group only together, as MATH and 101 do."""
    fields, numbers, members = (
        grid.named(_FIELD, free),
        grid.named(_CATALOG, free),
        grid.chosen(member) or grid.named(member, free),
    )
    if (
        grid.chosen(group)
        or not (fields and numbers and members)
        or not grid.is_numeric(numbers[0])
        or grid.is_numeric(fields[0])
    ):
        return []
    others = set(grid.named(group, free)) - {fields[0], numbers[0]}
    return (
        []
        if any(plain(grid.headings[i]) == group.name for i in others)
        else [max(members, key=grid.distinct), fields[0], numbers[0]]
    )
