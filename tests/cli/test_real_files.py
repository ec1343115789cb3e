"""Each real file runs in its natural space by one command, or gets a message that names its defect."""

import json

import pytest

RUNS = [
    ("mortality/hmd_uk_female_dx.csv", "distribution:w2", "", 69),
    ("mortality/ssa_us_female_dx.csv", "distribution:w1", "", 118),
    (
        "mortality/hmd_europe_female_deaths_1970_2014.csv",
        "distribution:w2",
        "--by age --value deaths --where country=AUT",
        45,
    ),
    ("mortality/hmd_native/GBR_NP.fltper_1x1.txt", "distribution:w2", "", 97),
    ("mortality/hmd_native/ITA.fltper_1x1.txt", "distribution:w2", "", 143),
    ("mortality/hmd_native/AUS.Deaths_1x1.txt", "distribution:w2", "--value Female", 100),
    ("mortality/hmd_native/BEL.Mx_1x1.txt", "functional:l2", "--value Female --start 1919 --where Age=0:95", 97),
    ("intraday/ibm_1min_2006_2007.csv", "functional:l2", "--cumulative-returns", 200),
    ("intraday/mcd_1min_2006_2007.csv", "functional:l2", "--cumulative-returns", 200),
    ("intraday/spy_1min_2019_2023.csv.gz", "functional:l2", "--cumulative-returns", 1258),
    ("spd/fx_daily_1980_2017.csv", "spd:log-euclidean", "--log-returns --covariance month --end 2017-11", 455),
    ("spd/fx_monthly_rcov_1980_2017.csv", "spd:log-euclidean", "", 455),
    ("spd/rcov_amzn_spy_2023_2024.csv", "spd:bures-wasserstein", "", 250),
    ("spd/rcov_spy_banks_2012_2021.csv", "spd:log-euclidean", "", 2517),
    ("spd/rcov_spy_banks_2012_2021.csv", "spd:affine-invariant", "", 2517),
    ("functional/spain_electricity_2014.csv", "functional:l2", "", 365),
    ("functional/pm10_graz_2010_2011.csv", "functional:l2", "", 182),
    ("compositional/us_electricity_monthly.csv", "composition:aitchison", "", 614),
    ("compositional/us_electricity_yearly.csv", "composition:aitchison", "--start 1957", 67),
    ("network/enron_weekly_edges.csv", "network:laplacian", "", None),
    ("network/hospital_hourly_edges.csv", "network:laplacian", "--fill-zeros", 97),
    (
        "directional/jfk_wind_hourly_2013.csv",
        "sphere:chordal",
        "--columns wind_dir_deg --option unit=degrees --where wind_dir_deg!=0 --drop-missing --end 2013-04",
        None,
    ),
]
DEFECTS = [
    ("mortality/hmd_europe_female_deaths_1970_2014.csv", "distribution:w2", "", "--by and --value"),
    ("mortality/hmd_native/BEL.Mx_1x1.txt", "functional:l2", "--value Female", "the value is missing"),
    ("compositional/us_electricity_yearly.csv", "composition:aitchison", "", "(1949): part 'nuclear' is zero"),
    (
        "directional/jfk_wind_hourly_2013.csv",
        "sphere:chordal",
        "--columns wind_dir_deg",
        "51 rows have no usable value",
    ),
]


@pytest.mark.parametrize(("name", "space", "flags", "n"), RUNS)
def test_it_runs(cli, data, name, space, flags, n):
    status, out, err = cli("test", data / name, "--space", space, *flags.split(), "--resamples", 99, "--json")
    assert status == 0, err
    assert n in (None, json.loads(out)["n"])


@pytest.mark.parametrize(("name", "space", "flags", "message"), DEFECTS)
def test_its_defect_is_named(cli, data, name, space, flags, message):
    status, _, err = cli("test", data / name, "--space", space, *flags.split())
    assert (status, message in err) == (2, True), err
