"""Sets of things that links hold together."""

from collections.abc import Iterable, Sequence


def linked_sets(count: int, links: Iterable[Sequence[int]]) -> list[list[int]]:
    """Split 0 to count - 1 into the sets that the links hold together."""
    parent = list(range(count))

    def root(item: int) -> int:
        while parent[item] != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    for link in links:
        for item in link[1:]:
            parent[root(item)] = root(link[0])
    sets: dict[int, list[int]] = {}
    for item in range(count):
        sets.setdefault(root(item), []).append(item)
    return list(sets.values())
