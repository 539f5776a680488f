"""A scheme mod 2 laid out for walking, and the moves on it, each in constant time.

Factor `side` (0, 1, 2 for a, b, c) of term t lies in slot 4·t + side. Slots whose factors hash
alike are linked in a ring (a circular list). `active` lists the slots that are not alone in their
ring, so a flip is found by picking an active slot and a neighbour in its ring. Different factors
may have the same hash, so the moves compare the factors themselves.

Under a symmetry a term stands for its whole orbit. With `cyclic`, a factor may match one on any
side. With `mirrored`, `image` holds each factor with its indices reversed, and a factor may
match another's image. Without it, `image` is not used.
"""

from typing import Any

import numpy as np

from ..bits import advance, below, within
from ..jit import ALL, U, entry, inlined, kernel

MAX_TERMS = 1024
SLOTS = 4 * MAX_TERMS
NONE = 0xFFFF

# A table in one word, so that a look-up is a shift: the side that `beside` goes to from side s
# is in the two bits at 8·turn + 2·s.
NEXT_SIDE, PREVIOUS_SIDE = (sum((s + k) % 3 << 2 * s for s in range(3)) for k in (1, -1))
SIDE_TABLE = U(NEXT_SIDE | PREVIOUS_SIDE << 8)

BOARD = np.dtype(
    [
        ("rank", np.int64),
        ("active_count", np.uint64),
        ("random", np.uint64),
        ("cyclic", np.int64),
        ("mirrored", np.int64),
        ("max_weight", np.int64),
        ("max_rank", np.int64),
        ("reward", np.int64, 4),  # for a term with 0, 1, 2 or 3 factors of matrix rank above 1
        ("flips", np.int64),
        ("saved_rank", np.int64),
        ("factor", np.uint64, SLOTS + 40),  # the odd lengths keep arrays off each other's
        ("image", np.uint64, SLOTS + 40),  # cache lines
        ("ring", np.uint16, 2 * SLOTS + 160),  # the next slot at 2·s, the previous at 2·s + 1
        ("bucket", np.uint16, SLOTS + 160),
        ("active", np.uint16, SLOTS + 160),
        ("place", np.uint16, SLOTS + 160),  # where an active slot stands in `active`
        ("head", np.uint16, 1 << 16),  # some slot of each bucket's ring
        ("saved_factor", np.uint64, SLOTS),
        ("saved_image", np.uint64, SLOTS),
    ],
    align=True,
)


@inlined
def beside(slot: Any, turn: Any) -> Any:
    """The slot of the same term one side on (turn 0) or one side back (turn 1)."""
    side = slot & U(3)
    return (slot ^ side) | ((SIDE_TABLE >> (U(8) * turn + U(2) * side)) & U(3))


@inlined
def following(board: Any, slot: Any) -> Any:
    return U(board.ring[U(2) * slot])


@inlined
def _activate(board: Any, slot: Any) -> None:
    board.active[board.active_count] = slot
    board.place[slot] = board.active_count
    board.active_count += U(1)


@inlined
def _deactivate(board: Any, slot: Any) -> None:
    board.active_count -= U(1)
    last, place = board.active[board.active_count], board.place[slot]
    board.active[place] = last
    board.place[last] = place


@inlined
def unlink(board: Any, slot: Any) -> None:
    """Take a slot out of its ring."""
    after, before = U(board.ring[U(2) * slot]), U(board.ring[U(2) * slot + U(1)])
    if after == slot:
        board.head[board.bucket[slot]] = NONE
        return
    board.head[board.bucket[slot]] = after
    board.ring[U(2) * before] = after
    board.ring[U(2) * after + U(1)] = before
    _deactivate(board, slot)
    if after == before:
        _deactivate(board, after)


@inlined
def bucket_of(board: Any, slot: Any, factor: Any, image: Any, symmetric: bool) -> Any:
    """The bucket that the factor would have in this slot."""
    key, salt = factor, slot & U(3)
    if symmetric:
        key = min(factor, image) if board.mirrored else factor
        salt = U(0) if board.cyclic else salt
    return (((key ^ (key >> U(29))) * U(0x9E3779B97F4A7C15) & ALL) >> U(48)) ^ salt


@inlined
def link(board: Any, slot: Any, factor: Any, image: Any, symmetric: bool) -> bool:
    """Put a factor in an unlinked slot. True if the term may now merge with another."""
    board.factor[slot] = factor
    if symmetric:
        board.image[slot] = image
    bucket = bucket_of(board, slot, factor, image, symmetric)
    board.bucket[slot] = bucket
    first = U(board.head[bucket])
    board.head[bucket] = slot
    if first == NONE:
        board.ring[U(2) * slot] = slot
        board.ring[U(2) * slot + U(1)] = slot
        return False
    after = following(board, first)
    board.ring[U(2) * first] = slot
    board.ring[U(2) * slot] = after
    board.ring[U(2) * slot + U(1)] = first
    board.ring[U(2) * after + U(1)] = slot
    _activate(board, slot)
    if after == first:
        _activate(board, first)
    ahead, behind = board.bucket[beside(slot, U(0))], board.bucket[beside(slot, U(1))]
    may_merge = False
    while after != slot:
        may_merge |= board.bucket[beside(after, U(0))] == ahead
        may_merge |= board.bucket[beside(after, U(1))] == behind
        after = following(board, after)
    return may_merge


@inlined
def change(board: Any, slot: Any, factor: Any, image: Any, symmetric: bool) -> bool:
    """Replace a slot's factor. True if the term may now vanish or merge with another."""
    unlink(board, slot)
    return link(board, slot, factor, image, symmetric) | (factor == 0)


@inlined
def _mirror(board: Any, term: Any) -> None:
    """Let the term's image stand for the orbit instead. The rings do not change."""
    for side in range(3):
        slot = U(4) * term + U(side)
        board.factor[slot], board.image[slot] = board.image[slot], board.factor[slot]


@inlined
def align(board: Any, slot: Any, other: Any, symmetric: bool) -> bool:
    """Whether two slots of one ring hold the same factor, mirroring the second if that helps."""
    if not symmetric:
        return board.factor[slot] == board.factor[other] and (slot ^ other) & U(3) == 0
    if slot >> U(2) == other >> U(2) or not (board.cyclic or (slot ^ other) & U(3) == 0):
        return False
    if board.mirrored and board.factor[slot] == board.image[other]:
        _mirror(board, other >> U(2))
    return board.factor[slot] == board.factor[other]


@inlined
def pick(board: Any, bits: Any) -> Any:
    """A random active slot, and one of its nearest four neighbours in the ring."""
    slot = U(board.active[below(bits, board.active_count)])
    way = bits & U(1)
    near = U(board.ring[U(2) * slot + way])
    far = U(board.ring[U(2) * near + way])
    return slot, far if (far != slot) & (bits & U(2) != 0) else near


@kernel
def _put(board: Any, slot: Any, factor: Any, image: Any) -> None:
    link(board, slot, factor, image, True)


@kernel
def _add(board: Any, slot: Any, other: Any) -> None:
    """Add the factor in `other` to the one in `slot`."""
    factor, image = board.factor[slot] ^ board.factor[other], board.image[slot] ^ board.image[other]
    unlink(board, slot)
    _put(board, slot, factor, image)


@kernel
def _remove(board: Any, term: Any) -> None:
    """Drop a term; the last one takes its place."""
    board.rank -= 1
    last = U(board.rank)
    for side in range(3):
        slot, source = U(4) * term + U(side), U(4) * last + U(side)
        unlink(board, slot)
        if term != last:
            unlink(board, source)
            _put(board, slot, board.factor[source], board.image[source])


@kernel
def _reduce_term(board: Any, term: Any) -> bool:
    """Drop the term if it has a zero factor, or merge it with one that shares two factors."""
    for side in range(3):
        if board.factor[U(4) * term + U(side)] == 0:
            _remove(board, term)
            return True
    for side in range(3):
        slot = U(4) * term + U(side)
        other = following(board, slot)
        while other != slot:
            if align(board, slot, other, True) and (
                board.factor[beside(slot, U(0))] == board.factor[beside(other, U(0))]
            ):
                _add(board, beside(other, U(1)), beside(slot, U(1)))
                _remove(board, term)
                return True
            other = following(board, other)
    return False


@entry
def reduce(board: Any) -> None:
    """Make every reduction that is on offer. Only terms with an active slot can merge."""
    term = board.rank - 1
    while term >= 0:
        first = U(4 * term)
        shared, zero = 0, False
        for side in range(3):
            shared += following(board, first + U(side)) != first + U(side)
            zero |= board.factor[first + U(side)] == 0
        if (zero or shared > 1) and _reduce_term(board, U(term)):
            term = board.rank
        term -= 1


@kernel
def plus(board: Any) -> bool:
    """a⊗b⊗c + a′⊗b′⊗c′ → a⊗(b+b′)⊗c + a⊗b′⊗(c+c′) + (a+a′)⊗b′⊗c′, for two random terms."""
    if not 2 <= board.rank < MAX_TERMS:
        return False
    for _ in range(200):
        board.random, bits = advance(board.random)
        board.random, more = advance(board.random)
        one, two = below(bits, board.rank), below(more, board.rank)
        side, turn = below(bits << U(32), 3), more & U(1)
        a, a2 = U(4) * one + side, U(4) * two + (below(more << U(32), 3) if board.cyclic else side)
        if one == two:
            continue
        if board.mirrored and more & U(2):
            _mirror(board, two)
        b, b2 = beside(a, turn), beside(a2, turn)
        c, c2 = beside(a, U(1) - turn), beside(a2, U(1) - turn)
        allowed = True
        for x, y in ((a, a2), (b, b2), (c, c2)):
            total = board.factor[x] ^ board.factor[y]
            allowed &= total != 0 and within(total, board.max_weight, board.max_rank)
        if not allowed:
            continue
        new = U(4 * board.rank) + side
        board.rank += 1
        _put(board, new, board.factor[a], board.image[a])
        _put(board, beside(new, turn), board.factor[b2], board.image[b2])
        _put(board, beside(new, U(1) - turn), board.factor[c2], board.image[c2])
        _add(board, beside(new, U(1) - turn), c)
        _add(board, b, b2)
        _add(board, a2, a)
        return True
    return False


@entry
def save(board: Any) -> None:
    """Remember the terms on the board."""
    board.saved_rank = board.rank
    for slot in range(4 * board.rank):
        board.saved_factor[U(slot)] = board.factor[U(slot)]
        board.saved_image[U(slot)] = board.image[U(slot)]


@entry
def restore(board: Any) -> None:
    """Go back to the terms last saved."""
    for slot in range(4 * board.rank):
        board.head[board.bucket[slot]] = NONE
    board.rank, board.active_count = board.saved_rank, 0
    for slot in range(4 * board.rank):
        if slot & 3 != 3:
            _put(board, U(slot), board.saved_factor[slot], board.saved_image[slot])
