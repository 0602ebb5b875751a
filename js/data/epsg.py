"""Prints each projected EPSG system that PROJ knows, for epsg.mjs: its code, its PROJ string, and a point both ways."""

import json

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")


def system(code):
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


for info in osr.GetCRSInfoListFromDatabase("EPSG"):
    if info.type != osr.OSR_CRS_TYPE_PROJECTED or not info.bbox_valid:
        continue
    crs = system(int(info.code))
    # A point off the middle of the area of use, where a wrong scale or axis would show.
    lon = info.west_lon_degree + 0.4 * ((info.east_lon_degree - info.west_lon_degree) % 360 or 360)
    lat = info.south_lat_degree + 0.6 * (info.north_lat_degree - info.south_lat_degree)
    lon = (lon + 180) % 360 - 180
    try:
        x, y, _ = osr.CoordinateTransformation(system(4326), crs).TransformPoint(lon, lat)
        crs.AddGuessedTOWGS84()
        row = {"code": int(info.code), "proj": crs.ExportToProj4(), "lonLat": [lon, lat], "xy": [x, y]}
        print(json.dumps(row, allow_nan=False))
    except (RuntimeError, TypeError, ValueError):
        continue
