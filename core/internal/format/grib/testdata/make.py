"""Writes made-up GRIB files, and in expected.json what ecCodes reads from each.

    python3 make.py .             the fixtures in this folder
    python3 make.py FOLDER 600    and 600 random ones, for `go test -corpus FOLDER`

Needs Debian's python3-eccodes, python3-gdal and python3-pyproj. GDAL writes the
complex packings, with NCEP's own encoder.
"""

import json
import sys
import zlib
from pathlib import Path

import eccodes as ec
import numpy as np
import pyproj
from osgeo import gdal, osr

folder = Path(sys.argv[1])
random = np.random.default_rng(1)
expected = []
MISSING = 1e20


def weather(size, holes=False):
    """Smooth, constant, nearly constant and wild stretches, to bring out each kind of group and block."""
    kinds = [
        lambda n: np.cumsum(random.normal(0, 0.05, n)),
        lambda n: np.zeros(n),
        lambda n: (random.random(n) < 0.1) * 0.01,
        lambda n: random.uniform(-20, 20, n),
    ]
    cuts = np.diff(np.sort([0, size, *random.integers(0, size, 7)]))
    values = 270 + np.concatenate([kinds[i % 4](n) for i, n in enumerate(cuts)])
    if holes:
        values[1:][random.random(size - 1) < 0.1] = MISSING
        values[size // 2 : size * 2 // 3] = MISSING
    return values


def message(edition, ni=5, nj=4, packing=None, holes=False, sample="regular_ll_sfc", values=None, **keys):
    h = ec.codes_grib_new_from_samples(f"{sample}_grib{edition}")
    for key, value in {"dataDate": 20010301, "dataTime": 0, **keys}.items():
        ec.codes_set(h, key, value)
    ec.codes_set(h, "Ni", ni)
    ec.codes_set(h, "Nj", nj)
    if ec.codes_get(h, "gridType") == "regular_ll":
        west, north, step = keys.get("longitudeOfFirstGridPointInDegrees", 30), 11.5, 0.25
        lons = [west, (west + step * (ni - 1)) % 360][:: -1 if keys.get("iScansNegatively") else 1]
        lats = [north, north - step * (nj - 1)][:: -1 if keys.get("jScansPositively") else 1]
        for key, value in corners(lats[0], lons[0], lats[1], lons[1]).items():
            ec.codes_set(h, key, value)
        ec.codes_set(h, "iDirectionIncrementInDegrees", step)
        ec.codes_set(h, "jDirectionIncrementInDegrees", step)
    ec.codes_set(h, "missingValue", MISSING)
    ec.codes_set(h, "bitmapPresent", int(holes))
    values = weather(ni * nj, holes) if values is None else values
    ec.codes_set_values(h, values)
    for key, value in (packing or {}).items():
        ec.codes_set(h, key, value)
    ec.codes_set_values(h, values)
    return ec.codes_get_message(h)


def corners(lat1, lon1, lat2=None, lon2=None):
    names = [f"{axis}Of{end}GridPointInDegrees" for end in ("First", "Last") for axis in ("latitude", "longitude")]
    return {name: float(v) for name, v in zip(names, (lat1, lon1, lat2, lon2)) if v is not None}


def by_gdal(ni, nj, holes, **options):
    image = gdal.GetDriverByName("MEM").Create("", ni, nj, 1, gdal.GDT_Float32)
    image.SetGeoTransform([30, 0.25, 0, 11.5, 0, -0.25])
    image.SetProjection(osr.SRS_WKT_WGS84_LAT_LONG)
    image.GetRasterBand(1).WriteArray(weather(ni * nj, holes).reshape(nj, ni))
    if holes:
        image.GetRasterBand(1).SetNoDataValue(MISSING)
    path = folder / "scratch"
    options = [f"{key}={value}" for key, value in {"DATA_ENCODING": "COMPLEX_PACKING", **options}.items()]
    gdal.GetDriverByName("GRIB").CreateCopy(str(path), image, options=options)
    data = path.read_bytes()
    path.unlink()
    return data


def write(name, *messages):
    (folder / f"{name}.grib").write_bytes(b"".join(messages))


def record(name, data, projection=None):
    """Notes the values in a cube's order, from the north-west, where ecCodes places them."""
    write(name, data)
    h = ec.codes_new_from_message(data)
    ec.codes_set(h, "missingValue", MISSING)
    x, y, values = (ec.codes_get_array(h, key) for key in ("longitudes", "latitudes", "values"))
    if projection:
        x, y = pyproj.Proj(projection)(x, y)
    elif x.max() - x.min() > 359.7:
        x = (x + 180) % 360 - 180
    row = np.rint((y.max() - y) / max(np.ptp(y), 1e-9) * (ec.codes_get(h, "Nj") - 1))
    order = np.lexsort((x, row))
    singles = values[order].astype("<f4")
    expected.append({
        "file": f"{name}.grib",
        "shape": [ec.codes_get(h, "Nj"), ec.codes_get(h, "Ni")],
        "corners": [round(float(v), 5) for v in (x[order[0]], y[order[0]], x[order[-1]], y[order[-1]])],
        "crc": zlib.crc32(singles.tobytes()),
    })


def grids():
    for edition in (1, 2):
        record(f"greenwich{edition}", message(edition, longitudeOfFirstGridPointInDegrees=359.5, holes=True))
        record(f"backwards{edition}", message(edition, iScansNegatively=1, jScansPositively=1))
        record(f"columns{edition}", message(edition, jPointsAreConsecutive=1))
        lats = list(ec.codes_get_gaussian_latitudes(48))[(1, 16)[edition - 1] :]
        part = {"N": 48, **corners(lats[0], 0, lats[3], 7.5), "iDirectionIncrementInDegrees": 1.875}
        record(f"gaussian{edition}", message(edition, sample="regular_gg_sfc", **part))
        common = {"sample": "polar_stereographic_sfc", "jScansPositively": 1}
        spaced = {**common, "DxInMetres": 30000, "DyInMetres": 20000}
        earth = "+R=6367470" if edition == 1 else "+R=6371229"
        shape = {"shapeOfTheEarth": 6} if edition == 2 else {}
        # ecCodes 2.28 misplaces edition 1's southern grids, and takes Mercator's Di for Dj.
        for pole, name in ((1, "north"), (-1, "south"))[:edition]:
            keys = {**shape, **spaced, **corners(50 * pole, 230), "orientationOfTheGridInDegrees": 255}
            keys |= {"projectionCentreFlag": 0 if pole > 0 else 128} | ({"LaDInDegrees": 60 * pole} if shape else {})
            record(f"{name}{edition}", message(edition, **keys), f"+proj=stere +lat_0={90 * pole} +lat_ts={60 * pole} +lon_0=255 {earth}")
        cone = {"gridType": "lambert", **shape, **spaced, **corners(21, 237), "LoVInDegrees": 262.5, "Latin1InDegrees": 33, "Latin2InDegrees": 45}
        cone |= {"LaDInDegrees": 33} if shape else {}
        lambert = "+proj=lcc +lat_0=33 +lat_1=33 +lat_2=45 +lon_0=262.5"
        record(f"lambert{edition}", message(edition, **cone), f"{lambert} {earth}")
        strip = {"gridType": "mercator", **shape, **common, **corners(17, 179.5, 17.6, 180.6), "LaDInDegrees": 20, "DiInMetres": 30000, "DjInMetres": 30000}
        strip |= {"orientationOfTheGridInDegrees": 0} if shape else {}
        record(f"mercator{edition}", message(edition, **strip), f"+proj=merc +lat_ts=20 +lon_0=180 {earth}")
    record("ellipsoid2", message(2, **cone | {"shapeOfTheEarth": 5}), f"{lambert} +ellps=WGS84")


def packings():
    for edition in (1, 2):
        record(f"decimal{edition}", message(edition, packing={"bitsPerValue": 11, "decimalScaleFactor": 2}))
        record(f"constant{edition}", message(edition, values=np.full(20, -3.5)))
        record(f"ieee{edition}", message(edition, packing={"packingType": "grid_ieee", "precision": 3 - edition}, holes=edition == 2))
    for bits in (5, 12, 24):
        record(f"ccsds{bits}", message(2, 40, 25, {"packingType": "grid_ccsds", "bitsPerValue": bits, "ccsdsBlockSize": 8, "ccsdsRsi": 70}, bits == 12))
    for order in (0, 1, 2):
        record(f"complex{order}", by_gdal(20, 12, order != 1, SPATIAL_DIFFERENCING_ORDER=order, DECIMAL_SCALE_FACTOR=2))


def downloads():
    """Headers as the producers write them. The tests state what these must give."""
    def small(edition, value, **keys):
        return message(edition, 2, 1, values=np.array([value, value + 0.5]), **keys)

    era5 = [small(1, 280 + hour, paramId=167, dataTime=100 * hour) for hour in (8, 7)]
    era5 += [small(1, step, paramId=228, dataTime=600, stepType="accum", stepRange=f"{step - 1}-{step}") for step in (1, 2)]
    era5 += [small(1, level, paramId=130, typeOfLevel="isobaricInhPa", level=level) for level in (850, 500)]
    write("era5", *(m.ljust(120, b"\0") for m in era5))
    write("land", *(small(1, step, paramId=228, marsClass="l5", stepType="accum", stepRange=f"{step - 1}-{step}") for step in (1, 2)))
    write("seasonal", *(
        small(1, 100 * start + 10 * lead + member, localDefinitionNumber=16, paramId=167, dataDate=20010001 + 100 * start,
              timeRangeIndicator=10, stepRange=str(744 * lead), verifyingMonth=200099 + start + lead, perturbationNumber=member)
        for start in (3, 4) for lead in (1, 2) for member in (0, 1)))
    ncep = {"centre": 7, "parameterCategory": 0, "parameterNumber": 0}
    rain = {**ncep, "productDefinitionTemplateNumber": 8, "parameterCategory": 1, "parameterNumber": 8, "typeOfStatisticalProcessing": 1}
    gfs = [small(2, end - start, **rain, forecastTime=start, lengthOfTimeRange=end - start) for start, end in ((0, 6), (0, 6), (0, 9), (6, 9))]
    gfs += [small(2, level, **ncep, typeOfLevel=kind, level=level, forecastTime=6)
            for kind, level in (("heightAboveGround", 2), ("heightAboveGround", 80), ("isobaricInhPa", 850), ("surface", 0))]
    write("gfs", *gfs)
    means = {**rain, "parameterNumber": 7, "typeOfStatisticalProcessing": 0}
    write("monthly", *(small(2, days, **means, dataDate=date, lengthOfTimeRange=24 * days) for date, days in ((20010101, 31), (20010201, 28))))
    end = {f"{part}OfEndOfOverallTimeInterval": v for part, v in zip(("year", "month", "day", "hour"), (2001, 3, 1, 12))}
    write("ndfd", small(2, 1, **rain, forecastTime=12, lengthOfTimeRange=12, **end))
    write("members", *(
        small(2, level + member, **ncep, productDefinitionTemplateNumber=1, perturbationNumber=member, typeOfLevel="isobaricInhPa", level=level)
        for level in (850, 500) for member in (1, 2)))
    write("jpeg", message(2, packing={"packingType": "grid_jpeg"}))
    write("rotated", message(2, sample="rotated_ll_sfc"))


def periods():
    """Statistics over time, and ensembles. The tests state what these must give."""
    def small(edition, value, **keys):
        return message(edition, 1, 1, values=np.array([float(value)]), **keys)

    heat = {"paramId": 167, "productDefinitionTemplateNumber": 8}
    rain = {"centre": 7, "productDefinitionTemplateNumber": 8, "parameterCategory": 1, "parameterNumber": 8, "typeOfStatisticalProcessing": 1}
    write("maximum", small(2, 305, **heat, typeOfStatisticalProcessing=2, lengthOfTimeRange=24))
    write("days", *(small(2, day, **rain, dataDate=20010200 + day, lengthOfTimeRange=24) for day in range(21, 29)))
    write("buckets", *(small(2, end - start, **rain, forecastTime=start, lengthOfTimeRange=end - start) for start in range(0, 24, 6) for end in (start + 3, start + 6)))
    write("rates", *(
        small(2, mean, **{**rain, "parameterNumber": 7, "typeOfStatisticalProcessing": 0}, lengthOfTimeRange=end) for end, mean in ((12, 1), (24, 2))))
    write("moda", *(small(1, 1, paramId=228, marsStream="moda", dataDate=date, dataTime=time, timeRangeIndicator=130, P2=24) for date, time in ((20001231, 1800), (20010201, 0))))
    seasonal = {"paramId": 167, "timeRangeIndicator": 10, "stepRange": "744"}
    write("deviation", small(1, 2, localDefinitionNumber=16, marsType="fcstdev", verifyingMonth=200103, **seasonal))
    write("lagged", *(
        small(1, 10 * lead + member, localDefinitionNumber=12, dataDate=date, verifyingMonth=200102 + lead, forecastMonth=lead, perturbationNumber=member, **seasonal)
        for member, date in enumerate((20010301, 20010225, 20010209)) for lead in (1, 2, 3)))
    nested = []
    for inner in (2, 3):
        h = ec.codes_new_from_message(small(2, inner, **heat, numberOfTimeRange=2))
        for key, pair in {"typeOfStatisticalProcessing": (0, inner), "indicatorOfUnitForTimeRange": (1, 1), "lengthOfTimeRange": (744, 24)}.items():
            ec.codes_set_array(h, key, pair)
        nested.append(ec.codes_get_message(h))
    write("nested", *nested)


def rarities():
    whole = ec.codes_get_gaussian_latitudes(4)
    upward = {"N": 4, "jScansPositively": 1, **corners(whole[7], 0, whole[0], 337.5), "iDirectionIncrementInDegrees": 22.5}
    record("globe2", message(2, 16, 8, sample="regular_gg_sfc", **upward))
    # On a sphere, ecCodes 2.28 puts a southern cone in the north.
    cone = {"sample": "polar_stereographic_sfc", "gridType": "lambert", "shapeOfTheEarth": 5, "jScansPositively": 1, "DxInMetres": 3000, "DyInMetres": 3000}
    for name, first, second in (("tangent2", 25, 25), ("austral2", -30, -60)):
        keys = {**cone, **corners(first - 4, 237), "LoVInDegrees": 245, "LaDInDegrees": first, "Latin1InDegrees": first, "Latin2InDegrees": second}
        record(name, message(2, **keys), f"+proj=lcc +lat_0={first} +lat_1={first} +lat_2={second} +lon_0=245 +ellps=WGS84")
    write("alternating", message(2, 3, 3, values=np.arange(9.0), alternativeRowScanning=1))
    # One message of two maps, the second of which repeats only its sections from 4 on.
    pair = ec.codes_grib_multi_new()
    for step in (1, 2):
        ec.codes_grib_multi_append(ec.codes_new_from_message(message(2, 2, 1, values=np.array([step, 9.0]), forecastTime=step)), 4, pair)
    with open(folder / "pair.grib", "wb") as file:
        ec.codes_grib_multi_write(pair, file)


def many(count):
    for i in range(count):
        ni, nj, holes = int(random.integers(2, 150)), int(random.integers(2, 90)), bool(random.integers(2))
        if i % 3 == 0:
            data = by_gdal(ni, nj, holes, SPATIAL_DIFFERENCING_ORDER=random.integers(3), DECIMAL_SCALE_FACTOR=random.integers(4))
            if data.endswith(b"7777"):  # GDAL gives up on a few
                record(f"r{i}", data)
            continue
        edition, packing = 1 + i % 2, {"bitsPerValue": int(random.integers(1, 33))}
        if i % 3 == 1:
            edition = 2
            packing = {"packingType": "grid_ccsds", **packing, "ccsdsBlockSize": 8 << int(random.integers(4)), "ccsdsRsi": int(random.integers(1, 300))}
        scanning = {key: int(random.integers(2)) for key in ("iScansNegatively", "jScansPositively", "jPointsAreConsecutive")}
        record(f"r{i}", message(edition, ni, nj, packing, holes, **scanning))


if __name__ == "__main__":
    grids()
    packings()
    downloads()
    periods()
    rarities()
    if len(sys.argv) > 2:
        many(int(sys.argv[2]))
    (folder / "expected.json").write_text("[\n" + ",\n".join(json.dumps(case) for case in expected) + "\n]\n")
