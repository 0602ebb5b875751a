// A download often holds the same areas several times: in several formats, and both full and simplified.

import { extentOf, mapPolygons, type Position, type Shape } from "./geometry.js";

/** Simplifying moves a side of an area's box by less than this part of its size. */
const SLACK = 0.05;
/** This share of the boxes must agree. The others may have lost an island. */
const QUORUM = 0.8;

/** Of the layers that hold the same areas, keeps the one with the most corners. */
export function withoutCopies(layers: Shape[][]): Shape[][] {
  if (layers.length < 2) return layers;
  const outlines = layers.map((layer) => layer.map(cornersOf));
  const sizes = outlines.map((layer) => layer.reduce((sum, { length }) => sum + length, 0));
  const boxes = outlines.map((layer) => layer.map(boxOf));
  const isBetter = (k: number, i: number) => sizes[k] > sizes[i] || (sizes[k] === sizes[i] && k < i);
  return layers.filter((_, i) => !boxes.some((other, k) => isBetter(k, i) && agree(other, boxes[i])));
}

function cornersOf(feature: Shape): Position[] {
  const rings: Position[][] = [];
  mapPolygons(feature, ([outline = []]) => {
    rings.push(outline);
    return [];
  });
  return rings.flat();
}

/** West, east, south and north. */
const boxOf = (corners: Position[]) => [0, 1].flatMap((axis) => extentOf(corners.map((corner) => corner[axis])));

function agree(boxes: number[][], others: number[][]): boolean {
  const isNear = (box: number[], i: number) => {
    const slack = SLACK * Math.max(box[1] - box[0], box[3] - box[2]);
    return box.every((side, k) => Math.abs(side - others[i][k]) <= slack);
  };
  return boxes.length === others.length && boxes.filter(isNear).length >= QUORUM * boxes.length;
}
