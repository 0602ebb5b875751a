"""Makes the page's simulated set: rain over southern Africa, a Pacific that foretells it, and two models' forecasts.

    apt-get install ferret-datasets python3-netcdf4
    /usr/bin/python3 demo/samples/simulate.py [ROOT]

Only the coasts are real. The seasons resemble the real ones, and so does the link, though it is stronger: El Niño peaks
near December, and makes that summer dry around Zimbabwe and wet toward Tanzania.
"""

import netCDF4
import numpy as np
from rebuild import HERE, add, add_grid, create, months, packaged

FIRST, LAST = 1989, 2024
TIMES = months(FIRST, LAST)[:-1]  # to November, so that the next three months are the rainy season
MONTH = np.arange(len(TIMES)) % 12
random = np.random.default_rng(1)


def is_land(lon, lat):
    relief = netCDF4.Dataset(packaged("usr/share/ferret-vis/data/etopo60.cdf"))
    columns = [abs((relief["ETOPO60X"][:] - x + 180) % 360 - 180).argmin() for x in lon]
    rows = [abs(relief["ETOPO60Y"][:] - y).argmin() for y in lat]
    return relief["ROSE"][:].filled(0)[rows][:, columns] > 0


def bump(lon, lat, x, y, width, height):
    return np.exp(-(((lon - x) / width) ** 2) / 2 - ((lat[:, None] - y) / height) ** 2 / 2)


def season(peak, sharpness):
    """For each step, 1 in the month `peak` (0 is January), and less in the others."""
    return np.exp(sharpness * (np.cos(2 * np.pi * (MONTH - peak) / 12) - 1))[:, None, None]


def weather(lon, lat, width, height, memory):
    """Noise of variance 1, smooth over that many degrees, with that correlation from month to month."""
    across, down = (np.exp(-(((c - c[:, None]) / s) ** 2) / 2) for c, s in ((lon, width), (lat, height)))
    across, down = (k / np.linalg.norm(k, axis=1, keepdims=True) for k in (across, down))
    noise = down @ random.standard_normal((len(TIMES), len(lat), len(lon))) @ across.T
    for t in range(1, len(noise)):
        noise[t] = memory * noise[t - 1] + np.sqrt(1 - memory**2) * noise[t]
    return noise


def el_nino():
    """Warmth and stored heat of a recharge oscillator (Jin 1997), run until a November of El Niño ends the record."""
    turn, states = 2 * np.pi / 46, [np.zeros(2)]
    while len(states) < len(TIMES) + 120 or len(states) % 12 != 11 or not 1.7 < states[-1][0] < 2.2:
        # Anomalies fade around April, and chance winds start new ones around June.
        (warmth, heat), angle = states[-1], 2 * np.pi * len(states) / 12
        growth, winds = -0.07 - 0.16 * np.cos(angle - np.pi / 2), 0.26 - 0.19 * np.cos(angle)
        warmth += growth * warmth + turn * heat + winds * random.standard_normal()
        heat += -turn * warmth - 0.05 * heat + 0.1 * random.standard_normal()
        states.append(np.array([warmth, heat]))
    return np.array(states[-len(TIMES) :]).T[:, :, None, None]


def write(name, title, lon, lat, variable, values, mask, kind, step, **attributes):
    with create(
        name, f"days since {FIRST}-01-01", TIMES,
        title=f"Simulated {title}", source="Simulated by rastercast's demo/samples/simulate.py: not observations",
    ) as out:
        add_grid(out, lon, lat)
        values = np.ma.masked_array(values, np.broadcast_to(mask, values.shape))
        add(out, variable, ["time", "lat", "lon"], values, kind, scale_factor=np.float32(step), **attributes)


def ocean(warmth, heat):
    lon, lat = np.arange(122.0, 283, 4), np.arange(-20.0, 21, 4)
    horseshoe = bump(lon, lat, 175, 18, 30, 6) + bump(lon, lat, 190, -20, 30, 6) + bump(lon, lat, 135, 0, 18, 12)
    anomaly = warmth * (1.25 * bump(lon, lat, 235, 0, 38, 6) - 0.3 * horseshoe)
    anomaly += 0.45 * heat * bump(lon, lat, 175, 0, 20, 7) + 0.3 * weather(lon, lat, 12, 5, 0.75)
    write(
        "simulated-ocean.nc", "monthly sea temperature anomalies of the tropical Pacific", lon, lat,
        "sea_temperature", anomaly, is_land(lon, lat), "i1", 0.05, units="°C", long_name="simulated sea temperature anomaly",
    )


def rain(warmth):
    lon, lat = np.arange(12.75, 40, 1.5), np.arange(-33.75, -9, 1.5)
    summer = 15 + 230 * bump(lon, lat, 32, -11, 13, 10) + 85 * bump(lon, lat, 31, -29, 5, 4)
    winter = 90 * bump(lon, lat, 19, -34, 3, 2.5)
    usual = 3 + summer * season(0.2, 1.8) + winter * season(5.5, 1.3)
    link = (bump(lon, lat, 37, -9, 7, 3.5) - 1.15 * bump(lon, lat, 27, -20, 10, 6.5)) * season(0.3, 2)
    wetness = link * warmth + 0.6 * weather(lon, lat, 2.5, 2.5, 0.1) + 0.4 * weather(lon, lat, 1, 1, 0)
    # The square root of monthly rain is near to normal, and varies most, beside its mean, where that is small.
    amount = np.maximum(0, np.sqrt(usual) + 0.85 * usual**0.25 * wetness) ** 2
    write(
        "simulated-rain.nc", "monthly rain over southern Africa", lon, lat,
        "rain", amount, ~is_land(lon, lat), "i2", 0.1, units="mm", long_name="simulated rain",
        standard_name="lwe_thickness_of_precipitation_amount",
    )
    return lon, lat, usual, link * warmth, wetness - link * warmth


def model(letter, truth, of_link, of_weather, bias):
    """The mean of an ensemble that starts each 1 December, in mm/day on a coarser grid, laid out as IRI's library does.

    It knows the share `of_link` of what the Pacific does, and `of_weather` of the rest of its first month, fading after.
    """
    lon, lat, usual, linked, chance = (each[::2] if each.ndim == 1 else each[:, ::2, ::2] for each in truth)
    starts, leads = np.arange(11, len(TIMES) + 1, 12), np.arange(6)
    steps = starts[:, None] + leads
    # The last run is for months that have not come: the season's link goes on from the warmth of the record's end.
    past = steps < len(TIMES)
    steps = np.where(past, steps, steps - 12)
    strength = np.where(past, 1, warmth[-1, 0, 0] / warmth[steps, 0, 0])[..., None, None]
    known = of_link * strength * linked[steps] + (past * of_weather * 0.7**leads)[..., None, None] * chance[steps]
    wetness = known + 0.45 * weather(lon, lat, 4, 4, 0.6)[: steps.size].reshape(known.shape)
    amount = bias * np.maximum(0, np.sqrt(usual[steps]) + 0.85 * usual[steps] ** 0.25 * wetness) ** 2
    with netCDF4.Dataset(HERE / f"simulated-model-{letter}.nc", "w", format="NETCDF3_CLASSIC") as out:
        out.title = f"Simulated hindcasts and forecast of rain over southern Africa, model {letter.upper()}"
        out.source = "Simulated by rastercast's demo/samples/simulate.py: no real model's output"
        out.createDimension("S", len(starts))
        out.createDimension("L", len(leads))
        add(out, "S", ["S"], starts, units=f"months since {FIRST}-01-01", calendar="360", standard_name="forecast_reference_time")
        add(out, "L", ["L"], leads + 0.5, units="months", pointwidth=1.0, standard_name="forecast_period")
        add_grid(out, lon, lat)
        add(out, "rain", ["S", "L", "lat", "lon"], amount / 30, "i2", scale_factor=np.float32(0.01), units="mm/day")


warmth, heat = el_nino()
ocean(warmth, heat)
truth = rain(warmth)
model("a", truth, of_link=0.6, of_weather=0.45, bias=1.4)
model("b", truth, of_link=0.15, of_weather=0.1, bias=0.7)
