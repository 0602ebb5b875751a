// rastercast spi: where drought is now.

import type { Cube, Forecast } from "rastercast";
import { cellsOf, cut, stepsOf, valueAt } from "../cube/cells.js";
import { csvText, spiName } from "../outlook/csv.js";
import { SPI_CLASSES, spiClassOf } from "../outlook/drought.js";
import { periodsOf } from "../outlook/past.js";
import { seasonOfRecord } from "../outlook/season.js";
import { Clock } from "../text/clock.js";
import { UsageError } from "./flags.js";
import { valuesOf } from "./leads.js";
import { placeName, words } from "./outlook.js";
import { outputsOf } from "./output.js";
import { describeCube, printEnding } from "./report.js";
import { type Invocation, Run } from "./run.js";
import { fixed, percent, print, printJSON, printTable, warn } from "./terminal.js";

/** The maps that have a whole span, each with the period of that span if the record tells it. */
function withSpans(maps: Cube, record: Cube, span: number): Cube {
  const { timeBounds: _, boundedTime: __, ...whole } = cut(maps, span - 1);
  const clock = new Clock(words, record);
  const [periods, season] = [periodsOf(record, clock), span === 1 && seasonOfRecord(record)];
  return {
    ...whole,
    units: "1",
    longName: `standardized precipitation index of ${season || clock.length(span)}`,
    timeBounds: periods?.slice(span - 1).map(([, end], first) => [periods[first][0], end]),
  };
}

export async function spi(invocation: Invocation) {
  const { values } = invocation;
  const { output, table } = outputsOf(invocation);
  const run = await Run.start(invocation);
  const [record, areas] = [await run.open(), await run.areas()];
  if (table && !areas && record.layout !== "points") {
    throw new UsageError("--table has a row for each area or station: give --areas or --area too");
  }
  // A step that is longer than a month is a season already.
  const span = (values.span as number | undefined) ?? (new Clock(words, record).stepDays > 45 ? 1 : 3);
  const indexOf = (cube: Cube) =>
    run.step("fitting", (control) => run.engine.spi(cube, { span, ...(values.normal as object), ...control }));
  const maps = await indexOf(record);
  // An area's index is that of its mean rain, and not the mean of its cells' indices. A forecast brings that mean.
  const ofAreas =
    areas &&
    (await run.step("averaging", (control) =>
      run.engine.forecast(record, { model: "persistence", horizon: 1, intervals: [], areas, ...control }),
    ));
  const places = ofAreas?.areas ? await indexOf(ofAreas.areas.history) : record.layout === "points" ? maps : undefined;

  const clock = new Clock(words, record, {
    mean: { ...record, timeBounds: span > 1 ? undefined : record.timeBounds },
    options: { span },
  } as Forecast);
  const seasonOf = (step: number) => clock.season(step - span + 1);
  const rowsAt = (step: number) =>
    Array.from({ length: places ? cellsOf(places) : 0 }, (_, cell) => {
      const index = valueAt(places as Cube, step, cell);
      const [area, date] = [placeName(places as Cube, cell), maps.time?.[step]];
      return { area, season: seasonOf(step), date, spi: index, spi_class: spiName(index) };
    });
  const steps = Array.from({ length: stepsOf(maps) - span + 1 }, (_, i) => i + span - 1);
  // The last maps of a file may be empty.
  const now = [...steps].reverse().find((step) => valuesOf(maps, step).length > 0) ?? stepsOf(maps) - 1;
  await run.write([output && withSpans(maps, record, span), output], [table && csvText(steps.flatMap(rowsAt)), table]);

  const classes = Array.from(valuesOf(maps, now), spiClassOf);
  const shares = SPI_CLASSES.map((name, i) => ({
    class: words.say(`spi.${name}`).toLowerCase(),
    share: classes.filter((each) => each === i).length / classes.length,
  }));
  const { notes = [], noteCodes = [], noteValues = [] } = ofAreas ?? {};
  const aboutAreas = <Item>(list: Item[]) => list.filter((_, i) => noteCodes[i].startsWith("area-"));
  const all = run.notes(record, maps, {
    notes: aboutAreas(notes),
    noteCodes: aboutAreas(noteCodes),
    noteValues: aboutAreas(noteValues),
  });
  const rows = rowsAt(now);
  if (values.json) {
    return printJSON({ span, season: seasonOf(now), date: maps.time?.[now], shares, places: places && rows, ...all });
  }
  if (output?.path === "-" || table?.path === "-") return run.noteLines(all).forEach(warn);
  print(describeCube(record), "");
  const known = rows.filter((row) => !Number.isNaN(row.spi));
  if (known.length > 0) {
    printTable(
      [
        ["area", "season", "class", "SPI"],
        ...known.map((row) => [row.area, row.season, row.spi_class, fixed(row.spi, 2)]),
      ],
      3,
    );
    print("");
  }
  if (known.length < rows.length)
    print(`Left out, with no index: ${rows.length - known.length} of ${rows.length} places.`, "");
  const of = record.layout === "points" ? "stations" : "cells";
  printTable([[seasonOf(now), of], ...shares.map((each) => [each.class, percent(each.share)])]);
  printEnding(run.noteLines(all), table, output);
}
