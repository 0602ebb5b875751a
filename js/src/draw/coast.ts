// Land and coastlines, from the rings that js/coastline.mjs packs.
import packed from "./coastline.json";
import type { View } from "./view.js";

/** Longitudes run on past ±180 rather than jump. */
interface Ring {
  lon: number[];
  lat: number[];
  west: number;
  east: number;
  south: number;
  north: number;
}

let rings: Ring[] | undefined;

function decode(text: string): Ring {
  const lon: number[] = [];
  const lat: number[] = [];
  let [bits, shift] = [0, 0];
  for (const character of text) {
    const digit = packed.digits.indexOf(character);
    bits |= (digit & 31) << shift;
    shift += 5;
    if (digit >= 32) continue;
    const axis = lon.length > lat.length ? lat : lon;
    axis.push((axis.at(-1) ?? 0) + ((bits >> 1) ^ -(bits & 1)) / packed.perDegree);
    [bits, shift] = [0, 0];
  }
  const [west, east, south, north] = [Math.min(...lon), Math.max(...lon), Math.min(...lat), Math.max(...lat)];
  return { lon, lat, west, east, south, north };
}

/** Returns, in canvas pixels, the coasts in view as a line to stroke and the land as an even-odd area to fill. */
export function coastPaths(view: View): { coast: Path2D; land: Path2D } {
  rings ??= packed.rings.split(" ").map(decode);
  const [west, south, east, north] = view.bounds;
  const [coast, land] = [new Path2D(), new Path2D()];
  for (const ring of rings) {
    const circlesPole = Math.abs(ring.lon[ring.lon.length - 1] - ring.lon[0]) > 180;
    if (ring.south > north || (ring.north < south && !circlesPole)) continue;
    const first = Math.ceil((west - ring.east) / 360);
    // A longitude axis is seldom longer than one turn; the cap keeps a mislabelled one cheap.
    for (let turn = first; ring.west + 360 * turn <= east && turn < first + 4; turn++) {
      const path = trace(ring, 360 * turn, view);
      coast.addPath(path);
      if (circlesPole) {
        path.lineTo(view.px(ring.lon[ring.lon.length - 1] + 360 * turn), view.py(-90));
        path.lineTo(view.px(ring.lon[0] + 360 * turn), view.py(-90));
      }
      land.addPath(path);
    }
  }
  return { coast, land };
}

/** Leaves out points less than a pixel from the last one drawn, and those on a stretch that stays off one side. */
function trace({ lon, lat }: Ring, offset: number, view: View): Path2D {
  const [west, south, east, north] = view.bounds;
  const sidesOff = (i: number) =>
    +(lon[i] + offset < west) | (+(lon[i] + offset > east) << 1) | (+(lat[i] < south) << 2) | (+(lat[i] > north) << 3);
  const path = new Path2D();
  let [lastX, lastY, lastSides] = [Infinity, Infinity, 0];
  for (let i = 0; i < lon.length; i++) {
    const x = view.px(lon[i] + offset);
    const y = view.py(lat[i]);
    const unseen = lastSides & sidesOff(i) & sidesOff(i + 1) || Math.abs(x - lastX) + Math.abs(y - lastY) < 1.5;
    if (unseen && i < lon.length - 1) continue;
    path.lineTo(x, y);
    lastX = x;
    lastY = y;
    lastSides = sidesOff(i);
  }
  return path;
}
