"""Lawson and Hanson's active-set method, for many pixels at once."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, BoolArray
from ..engine.monitor import checkpoint


def active_set(gram: Array, products: Array, *, sum_to_one: bool) -> Array:
    """Minimise aᵀGa/2 − bᵀa over a ≥ 0 for each row b of `products`."""
    n, p = products.shape
    abundances = np.zeros((n, p))
    if sum_to_one:
        abundances[np.arange(n), (products - np.diag(gram) / 2).argmax(axis=1)] = 1
    support = abundances > 0
    tolerance = 1e-14 * (np.abs(products).max(axis=1) + sum_to_one * gram.max())
    rows = np.arange(n)
    for _ in range(10 * p):
        checkpoint()
        descent = products[rows] - abundances[rows] @ gram
        if sum_to_one:
            descent -= (descent * abundances[rows]).sum(axis=1, keepdims=True)
        descent[support[rows]] = 0
        improvable = descent.max(axis=1) > tolerance[rows]
        rows = rows[improvable]
        if not len(rows):
            break
        support[rows, descent[improvable].argmax(axis=1)] = True
        moving = rows
        while len(moving):
            old, new = abundances[moving], _solve(gram, products[moving], support[moving], sum_to_one)
            reach = np.divide(old, old - new, out=np.ones_like(old), where=new < 0)
            step = reach.min(axis=1, keepdims=True)
            blocked = (new < 0) & (reach == step)
            abundances[moving] = np.where(blocked, 0, np.maximum(old + step * (new - old), 0))
            support[moving] &= ~blocked
            moving = moving[blocked.any(axis=1)]
    return abundances


def _solve(gram: Array, products: Array, support: BoolArray, sum_to_one: bool) -> Array:
    solution = np.zeros_like(products)
    sizes = support.sum(axis=1)
    for size in np.unique(sizes[sizes > 0]):
        rows = np.flatnonzero(sizes == size)[:, None]
        members = np.nonzero(support[rows[:, 0]])[1].reshape(-1, size)
        system = np.ones((len(rows), size + sum_to_one, size + sum_to_one))
        system[:, -1, -1] = 0
        system[:, :size, :size] = gram[members[:, :, None], members[:, None, :]]
        sides = np.ones((len(rows), size + sum_to_one, 1))
        sides[:, :size, 0] = products[rows, members]
        solution[rows, members] = np.linalg.solve(system, sides)[:, :size, 0]
    return solution
