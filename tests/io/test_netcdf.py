import gzip
import json
import sys

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.io import netcdf_file

import objspace
from objspace import InvalidSeriesError
from objspace.io.formats import source
from objspace.series.containers import container_of
from tests.io.files import DAYS, VALUES, read, values

pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")  # on importing some builds of netCDF4

TIME = DAYS.to_numpy().astype("datetime64[ns]")
STATIONS = xr.DataArray(VALUES, {"time": TIME, "station": list("abc")}, ("time", "station"), "level")
FIELDS = np.random.default_rng(1).normal(size=(40, 3, 4))
GRID = xr.DataArray(
    FIELDS, {"time": TIME, "lat": np.float32([40.1, 41.1, 42.1]), "lon": [5, 6, 7, 8]}, ("time", "lat", "lon"), "tas"
)


@pytest.fixture
def saved(tmp_path):
    def save(data, **keywords):
        data.to_netcdf(tmp_path / "saved", **{"engine": "netcdf4"} | keywords)
        return (tmp_path / "saved").read_bytes()

    return save


@pytest.fixture
def classic(tmp_path):
    """A file that scipy writes, with exactly these stored numbers and attributes."""

    def save(stored, **attributes):
        with netcdf_file(tmp_path / "classic", "w") as file:
            file.createDimension("time", len(stored))
            variable = file.createVariable("x", stored.dtype, ("time",))
            variable[:] = stored
            for key, value in attributes.items():
                setattr(variable, key, value)
        return (tmp_path / "classic").read_bytes()

    return save


@pytest.mark.parametrize("format", ["NETCDF4", "NETCDF4_CLASSIC", "NETCDF3_CLASSIC", "NETCDF3_64BIT"])
@pytest.mark.parametrize(
    "data", [STATIONS, STATIONS.T, STATIONS.to_dataset("station"), STATIONS.rename(time="valid").T]
)
def test_stations(saved, format, data):
    time = "time" if "time" in data.dims else "valid"
    series = read(gzip.compress(saved(data.isel({time: slice(None, None, -1)}), format=format))).series
    np.testing.assert_array_equal(series, VALUES)
    assert (list(series.index), list(series.columns)) == (list(DAYS), list("abc"))


def test_a_field_keeps_its_shape_without_its_bounds(saved):
    data = GRID.expand_dims(height=[2.0]).transpose("lat", "height", "time", "lon").to_dataset()
    data = data.assign(edges=(("time", "nv"), np.c_[TIME, TIME]), crs=0, index=("time", VALUES[:, 0]))
    data["time"].attrs["bounds"], data["tas"].attrs["grid_mapping"] = "edges", "crs"
    content = saved(data, encoding={"time": {"units": "hours since 1900-01-01", "dtype": float}})
    np.testing.assert_array_equal(values(content), FIELDS)
    assert "Variables left out: edges, crs, index." in str(read(content))
    found = read(content, covariates="index", where=["lat=41.1:", "index>0"], end="2021-03")
    kept = np.flatnonzero(VALUES[:31, 0] > 0)
    np.testing.assert_array_equal(np.stack(found.series), FIELDS[kept, 1:])
    np.testing.assert_array_equal(found.covariates["index"], VALUES[kept, 0])
    assert list(read(content, where="LAT=41.1").series.columns) == [5, 6, 7, 8]


def test_choosing_among_variables_and_places(saved):
    content = saved(xr.Dataset({"level": STATIONS, "flow": 2 * STATIONS.T}))
    with pytest.raises(InvalidSeriesError, match="--value: level, flow"):
        read(content)
    with pytest.raises(InvalidSeriesError, match="no variable 'rain'.*--value can be level, flow"):
        read(content, value="rain")
    for options in ({"value": "flow"}, {"exclude": "level"}, {"columns": "flow"}, {"value": "flow", "by": "station"}):
        np.testing.assert_array_equal(values(content, **options), 2 * VALUES)
    np.testing.assert_array_equal(values(content, value="level", exclude="b"), VALUES[:, ::2])
    np.testing.assert_array_equal(values(content, where="station=b"), VALUES[:, [1]] * [1, 2])
    np.testing.assert_array_equal(values(content, value="level,flow"), VALUES[:, :, None] * [1, 2])


def test_each_place_is_a_series(saved, tmp_path, cli):
    saved(GRID)
    common = ["test", tmp_path / "saved", "--json", "--workers", "1"]
    status, _, said = cli(*common, "--each", "lon")
    assert (status, "Read 4 series" in said, "each 3 values" in said) == (0, True, True)
    assert json.loads(cli(*common, "--where", "lon=6")[1])["n"] == 40


def test_the_sides_of_a_matrix_are_aligned(saved):
    matrices = VALUES[:, :, None] * VALUES[:, None]
    data = xr.DataArray(matrices, {"time": TIME, "i": list("abc"), "j": list("abc")}, ("time", "i", "j"), "cov")
    np.testing.assert_array_equal(values(saved(data.isel(j=[2, 0, 1])), kind="matrix"), matrices)


@pytest.mark.parametrize(("calendar", "february"), [("noleap", 28), ("360_day", 30)])
def test_other_calendars(saved, calendar, february):
    days = xr.date_range("2000-01-25", periods=40, calendar=calendar, use_cftime=True)
    content = saved(STATIONS.assign_coords(time=days)[::-1])
    data = read(content)
    assert list(data.series.index) == list(days)
    np.testing.assert_array_equal(data.series, VALUES)
    assert "irregular" not in str(data)
    assert len(read(content, start="2000-02", end=f"2000-02-{february}").series) == february
    assert "irregular" in str(read(saved(STATIONS.assign_coords(time=days).drop_isel(time=[5]))))


def test_months_that_give_no_dates_stay_numbers(saved):
    data = read(saved(STATIONS.assign_coords(time=("time", np.arange(40) + 0.5, {"units": "months since 1960-01-01"}))))
    assert data.series.index[0] == 0.5
    assert "left as numbers" in str(data)


def test_hours_that_are_stored_as_fractions_of_days(saved):
    hours = ("time", 60_000 + np.arange(40) / 24, {"units": "days since 1850-01-01"})
    expected = pd.date_range(pd.Timestamp("1850") + pd.Timedelta(days=60_000), periods=40, freq="h")
    assert list(read(saved(STATIONS.assign_coords(time=hours))).series.index) == list(expected)


@pytest.mark.parametrize(
    ("code", "attributes"),
    [
        (-99, {"_FillValue": np.int16(-99)}),
        (-99, {"missing_value": np.int16(-99)}),
        (-32767, {}),
        (900, {"valid_range": np.int16([0, 50])}),
        (900, {"valid_range": np.float32([100, 125])}),
    ],
)
def test_packed_and_missing_values(classic, code, attributes):
    content = classic(np.int16([4, 1, code, 7, 2, 9]), scale_factor=0.5, add_offset=100.0, **attributes)
    with pytest.raises(InvalidSeriesError, match="row 3, column 'x': the value is missing"):
        read(content)
    assert values(content, drop_missing=True).ravel().tolist() == [102, 100.5, 103.5, 101, 104.5]


def test_cells_that_never_have_a_value(saved):
    content = saved(GRID.where(GRID.lon > 5))
    with pytest.raises(InvalidSeriesError, match="3 of the 12 cells .* lat=40.1 lon=5; --drop-missing"):
        read(content)
    np.testing.assert_array_equal(values(content, drop_missing=True), FIELDS[:, :, 1:].reshape(40, 9))


def test_a_time_that_is_in_doubt_is_asked_for(saved):
    content = saved(xr.DataArray(VALUES.T, dims=("part", "run"), name="x"))
    with pytest.raises(InvalidSeriesError, match="--time one of part, run"):
        read(content)
    np.testing.assert_array_equal(values(content, time="run"), VALUES)


def test_dates_give_the_time_wherever_they_are(saved):
    assert len(read(saved(STATIONS[:1])).series) == 1
    numbered = STATIONS.assign_coords(obs=("time", range(40))).swap_dims(time="obs")[::-1]
    for data in (numbered, numbered.to_dataset("station")):
        assert list(read(saved(data)).series.index) == list(DAYS)
        np.testing.assert_array_equal(values(saved(data)), VALUES)


def test_the_limit_is_on_the_unpacked_size_of_what_is_kept(saved, monkeypatch):
    data = xr.DataArray(np.zeros((40, 1000)), {"time": TIME}, ("time", "x"), "zeros")
    content = saved(data, encoding={"zeros": {"zlib": True}})
    monkeypatch.setattr(source, "LARGEST_FILE", 100_000)
    with pytest.raises(InvalidSeriesError, match="larger than the limit"):
        read(content)
    assert values(content, where="x<10").shape == (40, 10)


def test_faults(saved, monkeypatch):
    for format in ("NETCDF4", "NETCDF3_CLASSIC"):
        with pytest.raises(InvalidSeriesError, match="NetCDF file is damaged"):
            read(saved(STATIONS, format=format)[:-300])
    with pytest.raises(InvalidSeriesError, match="HDF5 file that is not NetCDF"):
        read(b"\x89HDF\r\n\x1a\n" + bytes(100))
    content = saved(STATIONS)
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    with pytest.raises(ImportError, match="NetCDF files need.*pip install xarray netCDF4 cftime$"):
        read(content)


COUNTS = np.arange(100, 4100, 100)


@pytest.mark.filterwarnings("ignore:WARNING")
@pytest.mark.parametrize(
    "attributes",
    [{"valid_range": np.int16([0, 4094])}, {"missing_value": np.int16(-536)}, {"valid_max": np.int16(-1000)}],
)
def test_unsigned_numbers_are_masked_as_netcdf4_masks_them(classic, attributes):
    import netCDF4

    content = classic(np.append(COUNTS, [40_000, 65_000]).astype("u2").view("i2"), _Unsigned="true", **attributes)
    with netCDF4.Dataset("memory", memory=content) as file:
        theirs = file["x"][:]
    assert theirs.mask[-1]
    np.testing.assert_array_equal(values(content, drop_missing=True)[:, 0], theirs.compressed())


@pytest.mark.parametrize(
    ("stored", "attributes", "kept"),
    [
        (np.uint8([3, 130, 250, 251]).view("i1"), {"valid_range": np.int16([0, 250])}, [3, 130, 250]),
        (np.float32([1, -999.9, 2]), {"missing_value": np.float64(-999.9)}, [1, 2]),
        (np.float64([1, -999.9, 2]), {"missing_value": np.float32(-999.9)}, [1, 2]),
        (np.float64([1, -99, 2]), {"missing_value": "-99"}, [1, 2]),
        (np.float32([0.1, 0.11, 0.05]), {"valid_max": np.float64(0.1)}, [0.1, 0.05]),
        (np.int16([1, 3, 4]), {"scale_factor": np.float64(0.1), "valid_max": np.float64(0.3)}, [0.1, 0.3]),
    ],
)
def test_codes_and_limits_of_another_type(classic, stored, attributes, kept):
    assert values(classic(stored, **attributes), drop_missing=True)[:, 0] == pytest.approx(kept)


@pytest.mark.parametrize("units", ["Days Since 2021-03-01", "days  since 2021-03-01", "days after 2021-03-01"])
def test_the_spellings_of_a_times_units(saved, units):
    data = xr.Dataset({"x": ("time", VALUES[:, 0])}, {"time": ("time", np.arange(40), {"units": units})})
    assert list(read(saved(data)).series.index) == list(DAYS)


def test_what_describes_a_variable_is_no_data_in_a_file_or_in_memory(saved):
    about = {"cell_measures": "area: size", "ancillary_variables": "flag"}
    made = ("step", TIME[[0] * 40], {"standard_name": "forecast_reference_time"})
    variables = {name: ("step", column) for name, column in zip(["area", "size", "flag"], VALUES.T, strict=True)}
    data = xr.Dataset(variables | {"x": ("step", FIELDS[:, 0, 0], about)}, {"made": made, "valid": ("step", TIME)})
    for series in (read(saved(data)).series, container_of(data).between(0, 40)):
        np.testing.assert_array_equal(series, np.c_[VALUES[:, 0], FIELDS[:, 0, 0]])
    assert list(read(saved(data)).series.index) == list(container_of(data).labels) == list(DAYS)


@pytest.mark.parametrize(
    ("layout", "name", "second"),
    [
        ({"rows": ("station", [15, 25], {"sample_dimension": "obs"})}, "station", 1),
        ({"which": ("obs", np.repeat([0, 1], [15, 25]), {"instance_dimension": "station"})}, "station", 1),
        (
            {
                "rows": ("station", [15, 25], {"sample_dimension": "obs"}),
                "site": ("station", ["north", "south"], {"cf_role": "timeseries_id"}),
            },
            "site",
            "south",
        ),
    ],
)
def test_the_stations_of_a_ragged_array_are_told_apart(saved, cli, layout, name, second, tmp_path):
    data = xr.Dataset(
        {"x": ("obs", VALUES[:, 0]), "height": ("station", [3.0, 9.0]), **layout}, {"time": ("obs", TIME)}
    )
    with pytest.raises(InvalidSeriesError, match=f"2 stations.*--where {name}="):
        read(saved(data))
    np.testing.assert_array_equal(values(saved(data), where=f"{name}={second}"), VALUES[15:, :1])
    assert "Read 2 series" in cli("test", tmp_path / "saved", "--each", name, "--resamples", 19)[1]


def test_an_open_variable_keeps_its_mask(classic):
    import netCDF4

    content = classic(np.where(np.arange(40) == 7, 0, VALUES[:, 0]), missing_value=np.float64(0))
    with netCDF4.Dataset("memory", memory=content) as file, pytest.raises(InvalidSeriesError, match="7.*masked"):
        objspace.test(file["x"])
