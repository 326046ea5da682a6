"""Putting values for symbols, all at once."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

from flint import fmpq_mpoly

from .. import _limits
from . import sizes
from .folds import Domain, folded
from .generators import ANY_SYMBOL, Dummy, Generator, Stem, Symbol
from .scalar import Ring, Scalar, context, moved, number, product, total, variable


class Substitution:
    """Replaces symbols and dummies by `values`.

    `moments` replaces all moments with one stem, and `partitions` gives partition dummies their parts.
    Sums and expectations stay folded here; the engine's subclass computes those that become definite.
    """

    def __init__(
        self,
        values: Mapping[Generator, Scalar],
        moments: Mapping[str, Callable[[Scalar], Scalar]] | None = None,
    ) -> None:
        self.values = values
        self.moments = moments or {}
        self.partitions: Mapping[Generator | None, Sequence[int]] = {}
        #: Generic umbrae to replace, by atom; read by the terms that hold them.
        self.umbrae: Mapping[Any, Any] = {}
        #: Whether an umbra whose moments it changes becomes another umbra, or is left as it is.
        self.reaches_moments = True
        self.targets = frozenset().union(*(key.leaves for key in values), map(Stem, self.moments))
        if any(not isinstance(target, Dummy) for target in self.targets):
            self.targets |= {ANY_SYMBOL}

    def __call__(self, scalar: Scalar) -> Scalar:
        return scalar.substituted(self) if self.touches(scalar.leaves) else scalar

    def touches(self, leaves: frozenset[Generator]) -> bool:
        return not self.targets.isdisjoint(leaves)

    def with_values(self, values: Mapping[Generator, Scalar]) -> Substitution:
        """Another substitution, which treats sums and expectations as this one does."""
        return Substitution(values)

    def extended(self, dummy: Dummy, value: Scalar | Sequence[int]) -> Self:
        wider = copy.copy(self)
        wider.targets = self.targets | {dummy}
        wider.values = {key: image for key, image in self.values.items() if key is not dummy}
        wider.partitions = {key: parts for key, parts in self.partitions.items() if key is not dummy}
        if isinstance(value, Scalar):
            wider.values[dummy] = value
        else:
            wider.partitions[dummy] = value
        return wider

    def members(self, stem: str) -> dict[int, Scalar]:
        """The values given to `stem_1`, `stem_2`, …, by subscript."""
        return {
            key.index: value
            for key, value in self.values.items()
            if isinstance(key, Symbol) and key.name == stem and key.index is not None and key.twin is None
        }

    def of_leaf(self, leaf: Generator) -> Scalar:
        if leaf in self.values:
            return self.values[leaf]
        if isinstance(leaf, Symbol) and leaf.index and leaf.name in self.moments and leaf.twin is None:
            return self.moments[leaf.name](number(leaf.index))
        return variable(leaf)

    def of_quotient(self, scalar: Scalar) -> Scalar:
        images = [g.substituted(self) if self.touches(g.leaves) else variable(g) for g in scalar.generators]
        if scalar.generator is not None:
            return images[0]
        if scalar.bottom is None:
            return evaluated(scalar.top, images)
        return evaluated(scalar.top, images) / evaluated(scalar.bottom, images)

    def over_parts(self, operation: str, index: Dummy, parts: Sequence[int], body: Scalar) -> Scalar:
        values = {part: self.extended(index, number(part))(body) for part in set(parts)}
        return (total if operation == "sum" else product)([values[part] for part in parts])

    def fold(self, operation: str, index: Dummy, domain: Domain, body: Scalar) -> Scalar:
        return folded(operation, index, domain, body)

    def expectation(self, term: Any) -> Scalar | None:
        """The value of E[term], or None to leave it unevaluated."""
        return None


class Unmarking(Substitution):
    """Forgets which sums were written by rules, so that a formula equals the same one typed in."""

    def touches(self, leaves: frozenset[Generator]) -> bool:
        return any(isinstance(leaf, Dummy) for leaf in leaves)

    def fold(self, operation: str, index: Dummy, domain: Domain, body: Scalar) -> Scalar:
        return folded(operation, index, domain._replace(is_moment=False), body)


def evaluated(polynomial: fmpq_mpoly, images: Sequence[Scalar]) -> Scalar:
    """The polynomial with `images` for its variables."""
    degrees = sizes.degrees(polynomial)
    if len(polynomial) == 1:
        powers = [image**degree for image, degree in zip(images, degrees)]
        return product(powers) * number(polynomial.leading_coefficient())
    numbers = {k: image.value for k, image in enumerate(images) if image.value is not None}
    if len(numbers) == len(images):
        _limits.check_bits(max(map(sizes.power_bits, numbers.values(), degrees)))
        return number(polynomial(*numbers.values()))
    ring = Ring(images)
    tops, bottoms = map(list, zip(*map(ring.lift, images)))
    for top, bottom, degree in zip(tops, bottoms, degrees):
        sizes.check_power(top, degree)
        sizes.check_power(bottom, degree)
    polynomial = polynomial.subs(dict(numbers.items())) if numbers else polynomial
    renamed = {k: image.generator for k, image in enumerate(images) if k not in numbers}
    if all(generator is not None and generator.family is None for generator in renamed.values()):
        places = {k: ring.position(g) for k, g in renamed.items() if g}
        if len(set(places.values())) == len(places):
            return ring.scalar(moved(polynomial, ring.context, places))
    below = ring.context.constant(1)
    if any(image.bottom is not None for image in images):
        # Homogenise: x^e of degree d becomes top^e bottom^(d - e), over bottom^d.
        polynomial = context(2 * len(images)).from_dict(
            {(*e, *(d - k for d, k in zip(degrees, e))): c for e, c in polynomial.terms()}
        )
        tops += bottoms
        for bottom, degree in zip(bottoms, degrees):
            below *= bottom**degree
    return ring.scalar(polynomial.compose(*tops, ctx=ring.context), below)
