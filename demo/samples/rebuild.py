"""Rebuilds the page's real samples from Debian packages. NOTICE.txt has their credits and licences.

    apt-get install ferret-datasets libncarg-data python3-netcdf4
    /usr/bin/python3 demo/samples/rebuild.py [ROOT]

ROOT is where the packages are unpacked, if they are not installed.
"""

import sys
from datetime import date, datetime
from pathlib import Path

import netCDF4
import numpy as np

HERE = Path(__file__).parent


def packaged(path):
    roots = [*sys.argv[1:], "/"]
    return str(next(Path(root, path) for root in roots if Path(root, path).exists()))


def create(name, time_units, times, **attributes):
    out = netCDF4.Dataset(HERE / name, "w", format="NETCDF3_CLASSIC")
    out.setncatts({"Conventions": "CF-1.8", **attributes})
    out.createDimension("time", len(times))
    add(out, "time", ["time"], times, units=time_units, calendar="standard")
    return out


def add(out, name, dimensions, values, kind="f4", **attributes):
    variable = out.createVariable(name, kind, dimensions, fill_value={"i1": -128, "i2": -32768}.get(kind))
    variable.setncatts(attributes)
    variable[:] = values


def add_grid(out, lon, lat):
    out.createDimension("lat", len(lat))
    out.createDimension("lon", len(lon))
    add(out, "lat", ["lat"], lat, units="degrees_north")
    add(out, "lon", ["lon"], lon, units="degrees_east")


def add_tenths(out, name, dimensions, values, **attributes):
    add(out, name, dimensions, values, "i2", scale_factor=np.float32(0.1), **attributes)


def months(first, last):
    """Days from the start of year `first` to the start of each month up to the end of year `last`."""
    return [(date(y, m, 1) - date(first, 1, 1)).days for y in range(first, last + 1) for m in range(1, 13)]


def pacific_wind():
    source = netCDF4.Dataset(packaged("usr/share/ferret-vis/data/monthly_navy_winds.cdf"))
    lon, lat = source["FNOCX"][:], source["FNOCY"][:]
    columns, rows = (lon >= 110) & (lon <= 290), abs(lat) <= 35
    with create(
        "pacific-wind.nc", "days since 1982-01-01", months(1982, 1992),
        title="Monthly mean eastward surface wind over the tropical Pacific",
        source="US Navy Fleet Numerical Oceanography Center, by way of NOAA PMEL's Ferret data sets",
        history="Cut from monthly_navy_winds.cdf, rounded to 0.1 m/s and dated by the first of each month",
        license="Public domain",
    ) as out:
        add_grid(out, lon[columns], lat[rows])
        wind = source["UWND"][:][:, rows][:, :, columns]
        add_tenths(out, "wind", ["time", "lat", "lon"], wind, units="m/s", long_name="eastward wind")


def winter_storm():
    source = netCDF4.Dataset(packaged("usr/share/ncarg/data/cdf/Tstorm.cdf"))
    with create(
        "winter-storm.nc", "hours since 1996-01-05 00:00", source["timestep"][:],
        title="Air temperature over North America, January 1996",
        source="NCAR Command Language example data",
        history="From Tstorm.cdf, turned from kelvin to Celsius and rounded to 0.1",
        license="Copyright 2013 University Corporation for Atmospheric Research; BSD-style licence",
    ) as out:
        add_grid(out, source["lon"][:], source["lat"][:])
        add_tenths(out, "temperature", ["time", "lat", "lon"], source["t"][:] - 273.15, units="°C")


def hourly_reports(hour):
    """Maps each station in or beside the United States to its (lon, lat, temperature) nearest to the hour."""
    source = netCDF4.Dataset(packaged(f"usr/share/ncarg/data/cdf/950318{hour:02}_sao.cdf"))
    names, times = (netCDF4.chartostring(source[name][:].filled(b""), "latin-1") for name in ("id", "time"))
    columns = (source[name][:].filled(np.nan) for name in ("lon", "lat", "T"))
    reports = [
        (abs(datetime.strptime(time, "%Y %m %d %H:%M UTC") - datetime(1995, 3, 18, hour)), name, (lon, lat, value))
        for name, time, lon, lat, value in zip(names, times, *columns)
        if len(name) == 3 and -125 < lon < -66 and 24 < lat < 49 and np.isfinite(value)
    ]
    return {name: report for _, name, report in sorted(reports, reverse=True)}


def airport_stations():
    hours = [hourly_reports(hour) for hour in range(24)]
    by_square = {}
    for name in sorted(set.intersection(*map(set, hours))):
        lon, lat, values = np.array([reports[name] for reports in hours]).T
        # A reading far from both of its neighbours in time is a fault of transmission.
        if abs(np.diff(values, 2)).max() < 10:
            by_square.setdefault((lon[0] // 3, lat[0] // 3), (name, lon[0], lat[0], values))
    names, lon, lat, values = map(np.array, zip(*by_square.values()))
    with create(
        "airport-stations.nc", "hours since 1995-03-18 00:00", range(24),
        title="Hourly air temperature at weather stations in and beside the United States, 18 March 1995",
        source="Surface airways observations, from the NCAR Command Language example data",
        history="From 950318??_sao.cdf: one station with a full record in each 3-degree square, rounded to 0.1",
        license="Copyright 2013 University Corporation for Atmospheric Research; BSD-style licence",
        featureType="timeSeries",
    ) as out:
        out.createDimension("station", len(names))
        out.createDimension("name_length", 3)
        characters = netCDF4.stringtochar(names.astype("S3"))
        add(out, "station_name", ["station", "name_length"], characters, "S1", cf_role="timeseries_id")
        add(out, "lon", ["station"], lon, units="degrees_east", standard_name="longitude")
        add(out, "lat", ["station"], lat, units="degrees_north", standard_name="latitude")
        add_tenths(out, "temperature", ["station", "time"], values, units="°C", coordinates="lat lon station_name")


if __name__ == "__main__":
    pacific_wind()
    winter_storm()
    airport_stations()
