"""Algorithm 1 arranged for speed. `structmm_core.multiply` is the way in.

`automatic` chooses the levels by `prices`. `engine` recurses: `batches` deals out the blocks,
`instructions` turns their sums into single operations, and `sums` runs those in the cache.
The plain version of the same algorithm is `structmm_core.multiply.recurse`.
"""
