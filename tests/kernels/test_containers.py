import numpy as np
import pint
import pytest

from chainsym.errors import InputError
from chainsym.kernels.kernel import RangeWarning

xr = pytest.importorskip("xarray")
da = pytest.importorskip("dask.array")


@pytest.fixture
def force():
    coordinate = ("load", ["light", "heavy"], {"long_name": "duty"})
    return xr.DataArray([100, 200], {"load": coordinate}, attrs={"units": "N", "note": "measured"})


def test_labels_are_kept_and_broadcast_by_name(power, force):
    speed = xr.DataArray([1, 2, 3], {"gear": [1, 2, 3]})
    found = power(F=force, r=0.25, omega=speed)
    assert (found.name, found.dims, found.attrs) == ("P", ("load", "gear"), {"units": "W"})
    assert found.sel(load="heavy", gear=3) == 75
    assert found["load"].attrs == {"long_name": "duty"}
    assert force.attrs == {"units": "N", "note": "measured"}


def test_labelled_arrays_mix_with_quantities(power, force):
    units = pint.UnitRegistry()
    found = power(F=force, r=250 * units.mm, omega=4)
    assert found.data.m_as("W").tolist() == [50, 100]


def test_labels_that_disagree_are_refused(power, force):
    with pytest.raises(InputError, match="coordinates do not match"):
        power(F=force, r=0.25, omega=xr.DataArray([1, 2], {"load": ["heavy", "other"]}))
    with pytest.raises(InputError, match="omega does not fit"):
        power(F=force, r=0.25, omega=np.ones((3, 1)))
    with pytest.raises(InputError, match="labelled with the units 'kN', but a kernel takes N"):
        power(F=force.assign_attrs(units="kN"), r=0.25, omega=1)


def test_masks_are_kept_and_hide_no_warning_of_their_own(power, recwarn):
    found = power(F=np.ma.masked_equal([100, -999], -999), r=0.25, omega=[[4], [8]])
    assert found.tolist() == [[50, None], [100, None]]
    assert not recwarn


def test_dask_arrays_stay_lazy(power):
    computed = []

    def note(block):
        computed.append(block.size)
        return block

    force = da.from_array(np.array([100, 200, 3000]), chunks=2).map_blocks(
        note, meta=np.empty(0, int)
    )
    found = power(F=force[:, None], r=0.25, omega=[4, 8])
    assert (found.chunks, found.dtype, computed) == (((2, 1), (2,)), float, [])
    with pytest.warns(RangeWarning):
        assert found.compute(scheduler="synchronous").tolist() == [
            [50, 100],
            [100, 200],
            [1500, 3000],
        ]
    with pytest.raises(InputError, match="do not broadcast"):
        power(F=force, r=0.25, omega=[4, 8])
    with pytest.raises(InputError, match="out="):
        power(F=force, r=0.25, omega=4, out=np.empty(3))


def test_two_calls_in_one_graph_stay_apart(power):
    force = da.full(4, 100.0, chunks=2)
    other = power.with_defaults({"eta": 1})
    total = power(F=force, r=0.25, omega=4) + other(F=force, r=0.25, omega=4)
    assert (total + power(F=force, r=0.25, omega=8)).compute().tolist() == [250] * 4


def test_a_labelled_sweep_on_a_cluster(power):
    distributed = pytest.importorskip("distributed")
    force = xr.DataArray(da.linspace(100, 2000, 400, chunks=200), dims="force")
    speed = xr.DataArray(np.arange(1, 501), dims="speed")
    found = power(F=force, r=0.25, omega=speed)
    assert found.chunks == ((200, 200), (500,))
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster),
    ):
        computed = found.compute()
    expected = np.outer(np.linspace(100, 2000, 400), np.arange(1, 501)) / 8
    np.testing.assert_allclose(computed, expected, rtol=1e-14)
