import pickle
from concurrent.futures import Executor, ProcessPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest

import nigar_teach as nt


def study(paper, **options):
    return nt.monte_carlo(paper, 60, 12, rng=7, progress=False, **options)


def test_boundary_fits_are_kept_flagged_and_counted(paper, capsys):
    table = nt.monte_carlo(paper, 50, 40, rng=0)
    flagged = table["boundary"].notna()
    assert len(table) == 40 and 10 < flagged.sum() == table.attrs["boundary_fits"] < 35
    assert (table["converged"] == ~flagged).all()
    assert f"{flagged.sum()} on the boundary" in capsys.readouterr().err


def test_estimates_centre_on_the_truth(paper):
    table = nt.monte_carlo(paper, 10_000, 30, rng=0, progress=False, estimator="two-stage")
    spread = pd.Series([0.0085, 0.18, 0.13, 0.11, 0.10], paper.params.index)
    assert ((table[spread.index].mean() - paper.params).abs() < 4 * spread / 30**0.5).all()


def test_an_executor_gives_the_same_numbers(paper):
    class Pickling(Executor):
        """As a pool of processes would, it sends copies and may finish in any order."""

        def map(self, work, seeds):
            work, seeds = pickle.loads(pickle.dumps((work, seeds)))
            return [work(seed) for seed in reversed(seeds)][::-1]

    pd.testing.assert_frame_equal(study(paper, executor=Pickling()), study(paper), check_exact=True)


@pytest.mark.slow
def test_a_process_pool_gives_the_same_numbers(paper):
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        pd.testing.assert_frame_equal(study(paper, executor=pool), study(paper), check_exact=True)


@pytest.mark.slow
def test_dask_gives_the_same_numbers(paper):
    from distributed import Client, LocalCluster

    options = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        spread_out = study(paper, executor=client.get_executor())
    pd.testing.assert_frame_equal(spread_out, study(paper), check_exact=True)


def test_an_unknown_option_is_named(paper):
    with pytest.raises(ValueError, match="no option metod"):
        study(paper, metod="em")
