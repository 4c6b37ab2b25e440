"""Huffman's tree: the fewest questions on average, if any question could be asked."""

import math


def huffman(weights: list[float], arity: int) -> float:
    """The sum of weight times depth in the best tree. The weights must be in rising order."""
    count = len(weights)
    if count <= arity:
        return sum(weights) if count > 1 else 0.0
    leaves = [0.0] * ((1 - count) % (arity - 1)) + weights
    merges = (len(leaves) - 1) // (arity - 1)
    leaves.append(math.inf)
    merged = [math.inf] * merges
    next_leaf = next_merged = 0
    children = range(arity)
    for merge in range(merges):
        total = 0.0
        for _ in children:
            if (leaf := leaves[next_leaf]) <= (subtree := merged[next_merged]):
                total += leaf
                next_leaf += 1
            else:
                total += subtree
                next_merged += 1
        merged[merge] = total
    return sum(merged)
