package netcdf

import (
	"fmt"
	"strings"
	"testing"
)

// The parameters are those of pyproj.CRS(system).to_cf().
func TestGridMappings(t *testing.T) {
	const wgs84 = `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`
	for _, c := range []struct{ system, definition, want, not string }{
		{system: "EPSG:32737", want: "units=m grid_mapping_name=transverse_mercator longitude_of_central_meridian=[39] latitude_of_projection_origin=[0] " +
			"scale_factor_at_central_meridian=[0.9996] false_easting=[500000] false_northing=[1e+07] semi_major_axis=[6.378137e+06] inverse_flattening=[298.257223563]"},
		{system: "EPSG:3413", want: "polar_stereographic straight_vertical_longitude_from_pole=[-45] latitude_of_projection_origin=[90] standard_parallel=[70]"},
		{system: "EPSG:3035", want: `AUTHORITY["EPSG","3035"]]`, not: "srid"},
		{system: "EPSG:4269", want: "units=degrees_east grid_mapping_name=latitude_longitude"},
		{
			system: "EPSG:2263", definition: "+proj=lcc +lat_0=40 +lon_0=-74 +lat_1=41 +lat_2=40.5 +x_0=300000 +ellps=GRS80 +units=us-ft",
			want: "standard_parallel=[41 40.5] false_easting=[984250",
		},
		{
			system: `PROJCS["a",` + wgs84 + `,PROJECTION["Stereographic_South_Pole"],PARAMETER["False_Easting",2],PARAMETER["Standard_Parallel_1",-71],UNIT["km",1000]]`,
			want:   "false_easting=[2] false_northing=[0] semi_major_axis=[6.378137e+06] inverse_flattening=[298.257223563] proj_params=+proj=stere +a=6378137 +lat_0=-90 +lat_ts=-71 +rf=298.257223563 +units=m +x_0=2000",
		},
		{
			system: `PROJCRS["a",BASEGEOGCRS["b",DATUM["c",ELLIPSOID["d",6371229,0,LENGTHUNIT["metre",1]]]],CONVERSION["e",METHOD["Lambert Conic Conformal (1SP)"],` +
				`PARAMETER["Latitude of natural origin",25,ANGLEUNIT["degree",0.0174532925199433]],PARAMETER["False easting",3000,LENGTHUNIT["metre",1]]],` +
				`CS[Cartesian,2],LENGTHUNIT["kilometre",1000]]`,
			want: "latitude_of_projection_origin=[25] standard_parallel=[25] false_easting=[3] false_northing=[0] earth_radius=[6.371229e+06]",
		},
		{system: "EPSG:28992", definition: "+proj=sterea +lat_0=52 +ellps=bessel", want: "proj_params=+proj=sterea +ellps=bessel +lat_0=52 epsg_code=EPSG:28992 srid", not: "grid_mapping_name"},
		{system: `PROJCS["a",` + wgs84 + `,PROJECTION["Krovak"],UNIT["metre",1]]`, want: "crs_wkt", not: "proj_params"},
	} {
		m, got := mappingOf(c.system, c.definition), ""
		for _, a := range append(m.x.attributes(), m.attributes...) {
			if a.numbers != nil {
				a.text = fmt.Sprint(a.numbers)
			}
			if a.text != "" {
				got += a.name + "=" + a.text + " "
			}
		}
		if !strings.Contains(got, c.want) || c.not != "" && strings.Contains(got, c.not) {
			t.Errorf("%.30s has\n%s\nwant %s", c.system, got, c.want)
		}
	}
}
