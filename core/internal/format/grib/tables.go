package grib

// A row is keys|names|units|title. The first name is the one in Copernicus's NetCDF files
// (ecCodes' cfVarName); any others are ecCodes' shortName and NCEP's abbreviation.

// wmoTable has discipline.category.number for edition 2, and the number in table 2 for
// edition 1. A key that one centre has defined ends with that centre's number.
const wmoTable = `
0.0.0 11|t TMP|K|Temperature
0.0.2 13|pt POT|K|Potential temperature
0.0.4 15|tmax|K|Maximum temperature
0.0.5 16|tmin|K|Minimum temperature
0.0.6 17|dpt|K|Dew point temperature
0.0.10 121|lhtfl|W m-2|Latent heat flux
0.0.11 122|shtfl|W m-2|Sensible heat flux
0.0.17|skt|K|Skin temperature
0.0.21|aptmp|K|Apparent temperature
0.1.0 51|q SPFH|kg kg-1|Specific humidity
0.1.1 52|r RH|%|Relative humidity
0.1.3 54|pwat|kg m-2|Precipitable water
0.1.6 57|evp|kg m-2|Evaporation
0.1.7 59|prate|kg m-2 s-1|Precipitation rate
0.1.8 61|tp APCP|kg m-2|Total precipitation
0.1.9 62|ncpcp|kg m-2|Large-scale precipitation
0.1.10 63|acpcp|kg m-2|Convective precipitation
0.1.11 66|sde SNOD|m|Snow depth
0.1.13 65|sdwe WEASD|kg m-2|Water equivalent of snow depth
0.1.22 153/7|clwmr|kg kg-1|Cloud mixing ratio
0.1.29|asnow|m|Total snowfall
0.1.37 0.1.196/7 214/7|cpr CPRAT|kg m-2 s-1|Convective precipitation rate
0.1.42 238/7|snowc|%|Snow cover
0.1.51|tcw|kg m-2|Total column water
0.1.52|tprate|kg m-2 s-1|Total precipitation rate
0.1.53|tsrwe|kg m-2 s-1|Snowfall rate, as water
0.1.60|sd|kg m-2|Snow depth, as water
0.1.64|tcwv|kg m-2|Total column water vapour
0.1.193/98|tp|m|Total precipitation
0.1.200/7 145/7|pevpr|W m-2|Potential evaporation rate
0.2.0 31|wdir|degree|Wind direction
0.2.1 32|ws WIND|m s-1|Wind speed
0.2.2 33|u UGRD|m s-1|U component of wind
0.2.3 34|v VGRD|m s-1|V component of wind
0.2.4 35|strf STRM|m2 s-1|Stream function
0.2.5 36|vp VPOT|m2 s-1|Velocity potential
0.2.8 39|w VVEL|Pa s-1|Vertical velocity
0.2.9 40|wz DZDT|m s-1|Geometric vertical velocity
0.2.10 41|absv|s-1|Absolute vorticity
0.2.12 43|vo RELV|s-1|Relative vorticity
0.2.13 44|d RELD|s-1|Divergence
0.2.14|pv PVORT|K m2 kg-1 s-1|Potential vorticity
0.2.17 124|uflx|N m-2|Momentum flux, u component
0.2.18 125|vflx|N m-2|Momentum flux, v component
0.2.22 180/7|gust|m s-1|Wind gust
0.3.0 1|pres sp msl|Pa|Pressure
0.3.1 2|prmsl msl|Pa|Pressure reduced to mean sea level
0.3.4 6|z GP|m2 s-2|Geopotential
0.3.5 7|gh HGT|gpm|Geopotential height
0.3.6 8|h DIST|m|Geometric height
0.3.18 0.3.196/7 221/7|blh HPBL|m|Boundary layer height
0.3.192/7 130/7|mslet|Pa|Mean sea level pressure, Eta reduction
0.3.198/7|mslma|Pa|Mean sea level pressure, MAPS reduction
0.4.7 0.4.192/7 204/7|dswrf|W m-2|Downward short-wave radiation
0.4.8 0.4.193/7 211/7|uswrf|W m-2|Upward short-wave radiation
0.4.9|nswrf|W m-2|Net short-wave radiation
0.5.3 0.5.192/7 205/7|dlwrf|W m-2|Downward long-wave radiation
0.5.4 0.5.193/7 212/7|ulwrf|W m-2|Upward long-wave radiation
0.5.5|nlwrf|W m-2|Net long-wave radiation
0.6.1 71|tcc TCDC|%|Total cloud cover
0.6.3 73|lcc LCDC|%|Low cloud cover
0.6.4 74|mcc MCDC|%|Medium cloud cover
0.6.5 75|hcc HCDC|%|High cloud cover
0.6.6 76|cwat|kg m-2|Cloud water
0.6.192/98|tcc|1|Total cloud cover
0.7.6 157/7|cape|J kg-1|Convective available potential energy
0.7.7 156/7|cin|J kg-1|Convective inhibition
0.14.0 10|tozne|DU|Total ozone
0.16.5 0.16.196/7|refc|dB|Composite radar reflectivity
0.19.0 20|vis|m|Visibility
0.19.1 84|al ALBDO|%|Albedo
0.20.0|mdens|kg m-3|Mass density
0.20.2|mmr|kg kg-1|Mass mixing ratio
2.0.0 81|lsm LAND|1|Land-sea mask
2.0.1 83|sr SFCR|m|Surface roughness
2.0.2 85|st TSOIL|K|Soil temperature
2.0.3 86|ssw SOILM|kg m-2|Soil moisture content
2.0.4 87|veg|%|Vegetation
2.0.5 90|watr|kg m-2|Water runoff
2.0.25|vsw|m3 m-3|Volumetric soil moisture
2.0.192/7 144/7|soilw|1|Volumetric soil moisture
2.0.193/7 155/7|gflux|W m-2|Ground heat flux
2.3.18|sot|K|Soil temperature
10.0.3 100|swh HTSGW|m|Significant height of wind waves and swell
10.0.5 102|shww WVHGT|m|Significant height of wind waves
10.0.11|perpw|s|Primary wave mean period
10.0.14|mwd|degree|Mean wave direction
10.0.15|mwp|s|Mean wave period
10.1.2 49|ucurr UOGRD|m s-1|U component of current
10.1.3 50|vcurr VOGRD|m s-1|V component of current
10.2.0 91|siconc ci ICEC|1|Sea ice area fraction
10.2.1 92|sithick ICETK|m|Sea ice thickness
10.3.0 80|sst WTMP|K|Water temperature
`

// namesByHeight has name@metres. The units are those of the name.
const namesByHeight = `
t@2|t2m 2t||2 m temperature
dpt@2|d2m 2d||2 m dew point temperature
r@2|r2 2r||2 m relative humidity
q@2|sh2 2sh||2 m specific humidity
u@10|u10 10u||10 m U component of wind
v@10|v10 10v||10 m V component of wind
ws@10|si10 10si||10 m wind speed
u@100|u100 100u||100 m U component of wind
v@100|v100 100v||100 m V component of wind
`

// namesOfTotals has the rates that become something else when they are summed over a period.
const namesOfTotals = `
prate tprate|tp|kg m-2|Total precipitation
cpr|cp|kg m-2|Convective precipitation
tsrwe|sf|kg m-2|Snowfall, as water
`

// ecmwfTotals are the numbers in table 128 that a forecast accumulates.
const ecmwfTotals = " 8 9 44 45 142 143 144 146 147 169 175 176 177 178 179 180 181 182 189 205 212 228 "

// ecmwfTable has table.number.
const ecmwfTable = `
128.8|sro|m|Surface runoff
128.9|ssro|m|Sub-surface runoff
128.31|siconc ci|1|Sea ice area fraction
128.32|asn|1|Snow albedo
128.33|rsn|kg m-3|Snow density
128.34|sst|K|Sea surface temperature
128.39|swvl1|m3 m-3|Volumetric soil water, layer 1
128.40|swvl2|m3 m-3|Volumetric soil water, layer 2
128.41|swvl3|m3 m-3|Volumetric soil water, layer 3
128.42|swvl4|m3 m-3|Volumetric soil water, layer 4
128.44|es|m|Snow evaporation, as water
128.45|smlt|m|Snowmelt, as water
128.49|fg10 10fg|m s-1|10 m wind gust
128.51|mx2t24|K|Maximum 2 m temperature in 24 hours
128.52|mn2t24|K|Minimum 2 m temperature in 24 hours
128.59|cape|J kg-1|Convective available potential energy
128.60|pv|K m2 kg-1 s-1|Potential vorticity
128.66|lai_lv|m2 m-2|Leaf area index, low vegetation
128.67|lai_hv|m2 m-2|Leaf area index, high vegetation
128.78|tclw|kg m-2|Total column cloud liquid water
128.79|tciw|kg m-2|Total column cloud ice water
128.129|z|m2 s-2|Geopotential
128.130|t|K|Temperature
128.131|u|m s-1|U component of wind
128.132|v|m s-1|V component of wind
128.133|q|kg kg-1|Specific humidity
128.134|sp|Pa|Surface pressure
128.135|w|Pa s-1|Vertical velocity
128.136|tcw|kg m-2|Total column water
128.137|tcwv|kg m-2|Total column water vapour
128.138|vo|s-1|Relative vorticity
128.139|stl1|K|Soil temperature, level 1
128.141|sd|m|Snow depth, as water
128.142|lsp|m|Large-scale precipitation
128.143|cp|m|Convective precipitation
128.144|sf|m|Snowfall, as water
128.146|sshf|J m-2|Surface sensible heat flux
128.147|slhf|J m-2|Surface latent heat flux
128.151|msl|Pa|Mean sea level pressure
128.155|d|s-1|Divergence
128.156|gh|gpm|Geopotential height
128.157|r|%|Relative humidity
128.159|blh|m|Boundary layer height
128.164|tcc|1|Total cloud cover
128.165|u10 10u|m s-1|10 m U component of wind
128.166|v10 10v|m s-1|10 m V component of wind
128.167|t2m 2t|K|2 m temperature
128.168|d2m 2d|K|2 m dew point temperature
128.169|ssrd|J m-2|Surface solar radiation downwards
128.170|stl2|K|Soil temperature, level 2
128.172|lsm|1|Land-sea mask
128.175|strd|J m-2|Surface thermal radiation downwards
128.176|ssr|J m-2|Surface net solar radiation
128.177|str|J m-2|Surface net thermal radiation
128.178|tsr|J m-2|Top net solar radiation
128.179|ttr|J m-2|Top net thermal radiation
128.180|ewss|N m-2 s|Eastward turbulent surface stress
128.181|nsss|N m-2 s|Northward turbulent surface stress
128.182|e|m|Evaporation, as water
128.183|stl3|K|Soil temperature, level 3
128.186|lcc|1|Low cloud cover
128.187|mcc|1|Medium cloud cover
128.188|hcc|1|High cloud cover
128.189|sund|s|Sunshine duration
128.198|src|m|Skin reservoir content
128.201|mx2t|K|Maximum 2 m temperature
128.202|mn2t|K|Minimum 2 m temperature
128.203|o3|kg kg-1|Ozone mass mixing ratio
128.205|ro|m|Runoff
128.206|tco3|kg m-2|Total column ozone
128.207|si10 10si|m s-1|10 m wind speed
128.212|tisr|J m-2|Incident solar radiation at the top of the atmosphere
128.228|tp|m|Total precipitation
128.235|skt|K|Skin temperature
128.236|stl4|K|Soil temperature, level 4
128.238|tsn|K|Temperature of the snow layer
128.243|fal|1|Forecast albedo
128.246|clwc|kg kg-1|Specific cloud liquid water content
128.247|ciwc|kg kg-1|Specific cloud ice water content
128.248|cc|1|Fraction of cloud cover
140.229|swh|m|Significant height of wind waves and swell
140.230|mwd|degree|Mean wave direction
140.231|pp1d|s|Peak wave period
140.232|mwp|s|Mean wave period
171.34|ssta|K|Sea surface temperature anomaly
171.151|msla|Pa|Mean sea level pressure anomaly
171.167|t2a 2ta|K|2 m temperature anomaly
172.228|tprate|m s-1|Mean total precipitation rate
173.228|tpara|m s-1|Anomaly of the total precipitation rate
210.73|pm2p5|kg m-3|Particulate matter under 2.5 µm
210.74|pm10|kg m-3|Particulate matter under 10 µm
210.207|aod550|1|Aerosol optical depth at 550 nm
228.29|i10fg|m s-1|Instantaneous 10 m wind gust
228.141|sd|kg m-2|Snow depth, as water
228.228|tp|kg m-2|Total precipitation
228.246|u100 100u|m s-1|100 m U component of wind
228.247|v100 100v|m s-1|100 m V component of wind
228.251|pev|m|Potential evaporation
235.55|mtpr avg_tprate|kg m-2 s-1|Mean total precipitation rate
`
