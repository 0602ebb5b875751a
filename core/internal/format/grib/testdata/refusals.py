"""Runs the command in each of the GRIB reader's refusals, and opens what it writes.

    python3 refusals.py FOLDER

Needs what make.py does, Debian's cdo, gdal-bin and libeccodes-tools, and `make build`.
"""

import json
import os
import re
import subprocess
import tempfile
from pathlib import Path

from make import by_gdal, ec, folder, message, weather

os.environ.pop("PROJ_LIB", None)  # Importing eccodes points it at a folder that Debian lacks.

OPEN = """import { createEngine } from "rastercast";
const engine = await createEngine({ workers: 1 });
const opened = (c) => ({ time: c.time?.length, value: c.values.find(Number.isFinite), crs: c.crs });
console.log(JSON.stringify(await engine.open(process.argv[1]).then(opened, (e) => ({ refusal: e.message }))));
await engine.close();"""


def opened(path):
    return json.loads(subprocess.check_output(["node", "--input-type=module", "-e", OPEN, path], cwd=Path(__file__).parent))


def sample(name, **keys):
    h = ec.codes_grib_new_from_samples(name)
    for key, value in keys.items():
        ec.codes_set(h, key, value)
    if not name.startswith("sh"):
        ec.codes_set_values(h, weather(ec.codes_get(h, "numberOfDataPoints")))
    return ec.codes_get_message(h)


def projected(epsg):
    create = f"gdal_create -q -ot Float32 -outsize 5 4 -burn 270 -a_srs EPSG:{epsg} -a_ullr 500000 2004000 505000 2000000 flat.tif"
    subprocess.run(f"{create} && gdal_translate -q flat.tif flat.grb2", shell=True, cwd=folder, check=True)
    return (folder / "flat.grb2").read_bytes()


def on_two_days(data):
    h = ec.codes_new_from_message(data)
    ec.codes_set(h, "dataDate", 20010302)
    return data + ec.codes_get_message(h)


cases = {
    "JPEG 2000": message(2, 40, 30, {"packingType": "grid_jpeg"}),
    "PNG": by_gdal(40, 30, False, DATA_ENCODING="PNG"),
    "signed CCSDS": message(2, 40, 30, {"packingType": "grid_ccsds", "ccsdsFlags": 15, "bitsPerValue": 16}),
    "probability": message(2, productDefinitionTemplateNumber=5),
    "percentile": message(2, productDefinitionTemplateNumber=10),
    "unstructured": sample("GRIB2", gridDefinitionTemplateNumber=101, numberOfDataPoints=496),
    "transverse Mercator": projected(32633),
    "Albers": projected(5070),
    "azimuthal": projected(3035),
}
for edition in (1, 2):
    cases[f"second order {edition}"] = message(edition, 40, 30, {"packingType": "grid_second_order"})
    cases[f"reduced {edition}"] = sample(f"reduced_gg_pl_32_grib{edition}")
    cases[f"harmonics {edition}"] = sample(f"sh_sfc_grib{edition}")
    cases[f"rotated {edition}"] = sample(f"rotated_ll_sfc_grib{edition}", latitudeOfSouthernPoleInDegrees=-40)
cases = {name: on_two_days(data) for name, data in cases.items()}
cases["many grids"] = b"".join(on_two_days(message(2, 3 + i, 2)) for i in range(70))

for name, data in cases.items():
    here = Path(tempfile.mkdtemp(dir=folder)).resolve()
    (here / "in.grib").write_bytes(data)
    command = re.search("`(.*?)`", opened(here / "in.grib")["refusal"])[1]
    if "grid.nc" in command:
        subprocess.run("cdo -s -f nc setgridtype,unstructured -const,0,r31x16 grid.nc", shell=True, cwd=here, check=True)
    before = set(here.iterdir())
    subprocess.run(command, shell=True, cwd=here, check=True, capture_output=True)
    got = opened(min(path for path in set(here.iterdir()) - before if path.suffix != ".xml"))
    assert 200 < got.get("value", 0) < 320 and got.get("crs") and (got.get("time") == 2 or "gdal" in command), (name, got)
    print(f"{name}: {command}")
