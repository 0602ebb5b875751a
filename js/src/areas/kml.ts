// KML, as Google Earth draws it. Node and workers have no XML parser of their own.

import { kml } from "@tmcw/togeojson";
import { DOMParser, onErrorStopParsing } from "@xmldom/xmldom";
import { messageOf } from "../error.js";
import { damaged } from "../files/faults.js";
import type { AreaFile } from "./files.js";
import type { Shape } from "./geometry.js";
import type { Layer } from "./open.js";

export function kmlLayer({ name, data }: AreaFile): Layer {
  try {
    const start = new TextDecoder().decode(data.subarray(0, 200));
    const text = new TextDecoder(/<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1]).decode(data);
    const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(text.trimStart(), "text/xml");
    // An overlay is a picture in a frame, and pins and paths lie among the polygons.
    const features = kml(document).features.filter(({ properties }) => !properties?.["@geometry-type"]);
    const areas = features.filter(({ geometry }) => geometry && !/Point|LineString/.test(geometry.type));
    return { name, features: (areas.length > 0 ? areas : features) as unknown as Shape[] };
  } catch (cause) {
    throw damaged(name, messageOf(cause).slice(0, 80));
  }
}
