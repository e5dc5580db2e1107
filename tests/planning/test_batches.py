from hypothesis import given
from hypothesis import strategies as st

from physnoise.planning.batches import batches


@given(
    st.dictionaries(
        st.from_regex(r"[a-z]{1,4}", fullmatch=True), st.none() | st.integers(0, 3_000_000)
    )
)
def test_each_recording_is_in_one_batch_whatever_the_order(sizes):
    found = batches(sizes)
    assert sorted(stem for stems in found.values() for stem in stems) == sorted(sizes)
    assert found == batches(dict(reversed(sizes.items())))


def test_small_recordings_share_and_large_or_unknown_ones_do_not():
    found = batches({"a": 2000, "b": 3000, "long": 50_000_000, "remote": None})
    assert sorted(found.values()) == [["a", "b"], ["long"], ["remote"]]


def test_adding_a_recording_changes_one_batch_of_many():
    sizes = {f"r{k}": 2000 for k in range(700)}
    before, after = batches(sizes), batches(sizes | {"new": 2000})
    assert len(before) == 8 and len(after.keys() - before.keys()) == 1
    assert max(map(len, before.values())) < 128
