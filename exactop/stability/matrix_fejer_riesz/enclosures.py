"""Ever closer approximations to the outer factor of a matrix polynomial, as balls."""

from __future__ import annotations

from collections.abc import Iterator

from flint import acb, acb_mat, arb, ctx

from exactop.fields.working_precision import rising_precisions, working_precision
from exactop.polynomials.laurent import Polynomial
from exactop.stability.ball_polynomials import convolve_blocks, enclosed_blocks, times_adjoint
from exactop.stability.graeffe import outer_coefficients

# Each lists the entries of one column of P, for z⁰, then for z¹, and so on.
BallColumns = list[list[acb]]

_SMALLEST_SHIFT_BITS = 2**15


def enclosures(
    T: Polynomial, R: Polynomial, degree: int, start: int
) -> Iterator[tuple[BallColumns, int]]:
    """Those of P = T·(the stable factor of R > 0), each with its accuracy in bits."""
    for bits in rising_precisions(start + start // 2):
        with working_precision(bits):
            columns = _stable_columns(enclosed_blocks(R))
            if columns is None:
                continue
            left = enclosed_blocks(T)[T.degree[0] :]
            columns = _columns_of(convolve_blocks(left, _blocks_of(columns), range(degree + 1)))
            accuracy = _accuracy(columns)
        yield columns, accuracy


def limit_estimates(Q: Polynomial) -> Iterator[tuple[BallColumns, int]]:
    """The factors of Q + ε for ever smaller ε. The change from the last is taken as the error."""
    previous, shift_bits = _shifted_factor(Q, 64), 96
    while shift_bits <= _SMALLEST_SHIFT_BITS:
        current = _shifted_factor(Q, shift_bits)
        with working_precision(shift_bits):
            pairs = zip(_entries(previous), _entries(current), strict=True)
            floor = max(map(acb.abs_upper, _entries(current))) / arb(2) ** shift_bits
            error = arb(0, max(floor.upper(), *(abs(a - b).upper() for a, b in pairs)))
            columns = [[c if c.is_zero() else c + acb(error, error) for c in x] for x in current]
            accuracy = _accuracy(columns)
        yield columns, accuracy
        previous, shift_bits = current, shift_bits * 3 // 2


def _shifted_factor(Q: Polynomial, shift_bits: int) -> BallColumns:
    for bits in rising_precisions(4 * shift_bits):
        with working_precision(bits):
            blocks = enclosed_blocks(Q)
            mean = blocks[len(blocks) // 2]
            shift = mean.trace().real.mid() / arb(2) ** shift_bits
            for k in range(mean.nrows()):
                mean[k, k] += shift
            columns = _stable_columns(blocks)
            if columns and _accuracy(columns) >= shift_bits:
                break
    return columns or []


def _stable_columns(Q: list[acb_mat]) -> BallColumns | None:
    """Cholesky's elimination takes P(z) P(0)† to P(z)."""
    scaled = outer_coefficients(Q)
    if scaled is None:
        return None
    size = Q[0].nrows()
    columns = _columns_of(scaled)
    for j in range(size):
        if not columns[j][j].real > 0:
            return None
        root = columns[j][j].real.sqrt()
        done = columns[j] = [acb(0)] * j + [acb(root)] + [c / root for c in columns[j][j + 1 :]]
        for k in range(j + 1, size):
            columns[k] = [
                c - d * done[k].conjugate() for c, d in zip(columns[k], done, strict=True)
            ]
    return columns


def _columns_of(blocks: list[acb_mat]) -> BallColumns:
    places = range(blocks[0].nrows())
    return [[block[a, b] for block in blocks for a in places] for b in places]


def _blocks_of(columns: BallColumns) -> list[acb_mat]:
    rows = acb_mat(columns).transpose().tolist()
    return [acb_mat(rows[k : k + len(columns)]) for k in range(0, len(rows), len(columns))]


def _entries(columns: BallColumns) -> list[acb]:
    return [entry for column in columns for entry in column]


def _accuracy(columns: BallColumns) -> int:
    """The correct bits, relative to the largest entry."""
    size = max(entry.abs_lower() for entry in _entries(columns))
    error = max(entry.rad() for entry in _entries(columns))
    return min(arb(size, error).rel_accuracy_bits(), ctx.prec)


def residual_bound(Q: Polynomial, columns: BallColumns) -> arb:
    """A bound on the entries of P P† - Q on the circle, for every P in the balls."""
    pairs = zip(enclosed_blocks(Q), times_adjoint(_blocks_of(columns)), strict=True)
    return sum((max(map(acb.abs_upper, (a - b).entries())) for a, b in pairs), arb(0))
