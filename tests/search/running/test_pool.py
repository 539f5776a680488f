"""Which members a pool of niches keeps."""

from structmm_core.search.running.pool import NICHE_TERMS, Member, trim, trim_to_niches


def member(niche, rank=100, omega=2.81, **more):
    return Member((5, 5, 5), f"{niche} {rank} {omega}", rank, omega, niche=str(niche), **more)


def test_schemes_that_only_differ_in_kind_all_stay():
    members = [member(niche) for niche in range(20)]
    assert len(trim(members)) < 20 and trim_to_niches(members) == members


def test_only_the_two_lowest_ranks_keep_their_niches():
    members = [member(niche, rank, rank / 35) for rank in (100, 101, 103) for niche in range(20)]
    kept = [m.rank for m in trim_to_niches(members)]
    assert (kept.count(100), kept.count(101)) == (20, 20) and kept.count(103) < 20


def test_a_newcomer_takes_over_its_niche_and_its_tries():
    old, new = member("x", tries=9), member("x", omega=2.80)
    others = [member(niche) for niche in range(20)]
    kept = trim_to_niches([old, *others, new])
    assert new in kept and old not in kept and new.tries == 9


def test_the_most_tried_niches_make_room():
    room = NICHE_TERMS // 100
    members = [member(niche, tries=niche) for niche in range(2 * room)]
    assert trim_to_niches(members) == members[:room]


def test_schemes_that_lift_are_not_crowded_out():
    members = [member(niche, 104) for niche in range(20)]
    members += [member(niche, rank, lift_failed=True) for rank in (100, 101) for niche in range(20)]
    assert trim_to_niches(members) == members
