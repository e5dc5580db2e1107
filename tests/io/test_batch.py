import pytest

from physnoise.errors import BatchError
from physnoise.io.batch import work_through


@pytest.fixture
def run(tmp_path):
    """Runs a batch as Snakemake would, and returns the recordings that were worked on."""

    def job(each, batch="one", rule="read", upstream=(), shared=0, fails=""):
        done, receipt = [], tmp_path / f"{batch}.{rule}.json"
        receipt.unlink(missing_ok=True)

        def do(stem):
            if stem == fails:
                raise KeyError("no such thing")
            done.append(stem)

        work_through(receipt, [tmp_path / f"{batch}.{r}.json" for r in upstream], shared, each, do)
        return "".join(done)

    return job


def test_only_what_changed_is_redone_downstream_too(run):
    later = {"rule": "beats", "upstream": ["read"]}
    assert run({"a": 1, "b": 1}) == run({"a": 0, "b": 0}, **later) == "ab"
    assert run({"a": 1, "b": 2}) == run({"a": 0, "b": 0}, **later) == "b"
    assert run({"a": 1, "b": 2}, shared=1) == "ab"


def test_a_stage_that_skips_the_changed_recording_redoes_nothing(run):
    later = {"rule": "surrogates", "upstream": ["read"]}
    run({"a": 1, "b": 1}), run({"a": 0}, **later), run({"a": 1, "b": 2})
    assert run({"a": 0}, **later) == ""


def test_a_forced_job_redoes_all(run):
    run({"a": 1, "b": 1})
    assert run({"a": 1, "b": 1}) == "ab"


def test_a_new_batch_takes_over_and_the_old_receipt_goes(run, tmp_path):
    run({"a": 1, "b": 1})
    assert run({"a": 1, "b": 1, "c": 1}, batch="two") == "c"
    assert [file.name for file in tmp_path.glob("*.json")] == ["two.read.json"]


def test_one_failure_spoils_no_other(run, tmp_path):
    with pytest.raises(BatchError, match="b: KeyError: 'no such thing'"):
        run({"a": 1, "b": 1, "c": 1}, fails="b")
    assert not list(tmp_path.glob("*.json"))
    assert run({"a": 1, "b": 1, "c": 1}) == "b"
