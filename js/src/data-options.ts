// The options of a forecast that are data: areas, predictors and guidance.

import { isLonLat } from "./cube/crs.js";
import { loaded } from "./cube/projection.js";
import { messageOf, RastercastError } from "./error.js";
import { type CheckedCube, type CheckedShape, classOf, cubeOf, wrongType } from "./input.js";

export interface Sources {
  predictors?: CheckedCube[];
  guidance?: CheckedCube[];
}

/** Copies the predictors and the guidance, which travel beside the cube's own fields. */
export function sourcesOf(options: unknown): Sources {
  const sources: Sources = {};
  for (const [name, each] of [
    ["predictors", "predictor"],
    ["guidance", "model"],
  ] as const) {
    const given = Object(options)[name];
    if (given == null) continue;
    if (!Array.isArray(given)) throw wrongType(`"${name}"`, given, "give an array of cubes");
    sources[name] = Array.from(given, (cube, i) => cubeOf(cube, `${each} ${i + 1}`));
  }
  return sources;
}

/** Areas as JSON, in the cube's coordinates. Their members are anyone's, so Go alone checks them. */
export function areasText(areas: unknown, cube: CheckedShape): string | Promise<string> {
  if (classOf(areas) !== "Object" && !Array.isArray(areas)) {
    const cure = "give GeoJSON, a list of { name, bbox }, or what openAreas() resolves to";
    throw wrongType('"areas"', areas, classOf(areas) === "Promise" ? "await it first" : cure);
  }
  const text = jsonOf(Array.isArray(areas) ? areas.map(withPlainBox) : areas);
  if (!cube.crs || isLonLat(cube) || Object(areas).crs === "grid") return text;
  return loaded("the projection of areas", import("./areas/project.js"))
    .then(({ projectAreas }) => projectAreas(JSON.parse(text), cube))
    .then(jsonOf);
}

function withPlainBox(item: { bbox?: unknown } | null) {
  return ArrayBuffer.isView(item?.bbox) ? { ...item, bbox: Array.from(item.bbox as Float64Array) } : item;
}

function jsonOf(areas: unknown): string {
  try {
    return JSON.stringify(areas);
  } catch (cause) {
    throw new RastercastError("bad-option", `"areas" cannot be written as JSON (${messageOf(cause)}): give plain data`);
  }
}
