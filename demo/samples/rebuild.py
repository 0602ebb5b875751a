"""Rebuilds the page's samples from Debian packages. docs/page.md has their credits and licences.

    apt-get install ferret-datasets libncarg-data r-cran-fields python3-netcdf4
    /usr/bin/python3 demo/samples/rebuild.py [ROOT]

ROOT is where the packages are unpacked, if they are not installed.
"""

import csv
import subprocess
import sys
from datetime import date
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
    variable = out.createVariable(name, kind, dimensions, fill_value=-32768 if kind == "i2" else None)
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


def colorado_stations():
    script = """
        load(commandArgs(TRUE)[1])
        tmax <- t(apply(CO.tmax[CO.years >= 1968, , ], 3, t))
        table <- data.frame(trimws(CO.names), CO.loc, tmax)[rowMeans(is.na(tmax)) < 0.02, ]
        write.table(table, sep = ",", na = "nan", row.names = FALSE, col.names = FALSE)"""
    data = packaged("usr/lib/R/site-library/fields/data/COmonthlyMet.rda")
    rows = list(csv.reader(subprocess.check_output(["Rscript", "-e", script, data], text=True).splitlines()))
    names = np.array([row[0].title() for row in rows], "S16")
    numbers = np.array([row[1:] for row in rows], float)
    with create(
        "colorado-stations.nc", "days since 1968-01-01", months(1968, 1997),
        title="Monthly mean of the daily highest temperature in and around Colorado",
        source="United States weather station records, by way of the R package fields (COmonthlyMet)",
        history="The stations that lack under 2 % of the months from 1968 to 1997",
        featureType="timeSeries",
    ) as out:
        out.createDimension("station", len(rows))
        out.createDimension("name_length", 16)
        add(out, "station_name", ["station", "name_length"], netCDF4.stringtochar(names), "S1", cf_role="timeseries_id")
        add(out, "lon", ["station"], numbers[:, 0], units="degrees_east", standard_name="longitude")
        add(out, "lat", ["station"], numbers[:, 1], units="degrees_north", standard_name="latitude")
        tmax = np.ma.array(np.nan_to_num(numbers[:, 2:]), mask=np.isnan(numbers[:, 2:]))
        add_tenths(out, "tmax", ["station", "time"], tmax, units="°C", coordinates="lat lon station_name")


pacific_wind()
winter_storm()
colorado_stations()
