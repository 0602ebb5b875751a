// The simulations of Chen (2023), "Spatio-Temporal Models by Wavelets", chapters 3 and 4.

import { differences, estimate, mean, replicate, rootMeanSquare } from "../statistics.mjs";

const weights = { kind: "inverse-distance", alpha: 0.5 };

// Tables 3.1 and 3.5, first column, gamma = 0.25.
const GNEITING = [
  { delta: 0.5, tvSTAR: 0.5719, tvSTARMA: 0.549 },
  { delta: 1, tvSTAR: 0.8098, tvSTARMA: 0.7956 },
  { delta: 1.5, tvSTAR: 0.9289, tvSTARMA: 0.9215 },
];
const GNEITING_TOLERANCE = 0.015;

export async function* gneiting(engine, { replications = 40 }) {
  const rows = [];
  for (const printed of GNEITING) {
    const draws = await replicate(replications, (seed) =>
      engine.simulate({ process: "gneiting", gamma: 0.25, delta: printed.delta, seed }),
    );
    for (const [model, ma] of Object.entries({ tvSTAR: [], tvSTARMA: [1] })) {
      const options = { ar: [1], ma, weights, timeVarying: { wavelet: "haar", levels: 2 } };
      const errors = (centre) =>
        Promise.all(draws.map(async (cube) => (await engine.starma(cube, { ...options, centre })).mse));
      const ours = [await errors(false), await errors(true)];
      rows.push({
        cells: [model, printed.delta, printed[model].toFixed(4), ...ours.map((mse) => estimate(mse, 4))],
        met: ours.every((mse) => Math.abs(mean(mse) - printed[model]) <= GNEITING_TOLERANCE),
      });
    }
  }
  yield {
    title: `Chen, tables 3.1 and 3.5: one-step MSE on the Gneiting field, ${replications} replications`,
    columns: ["Model", "δ", "Printed", "`centre: false`", "Default"],
    rows,
  };
}

const GROUPS = [
  { group: 1, wavelet: "haar", ma: [] },
  { group: 2, wavelet: "mexican-hat", ma: [] },
  { group: 3, wavelet: "mexican-hat", ma: [] },
  { group: 4, wavelet: "mexican-hat", ma: [1] },
];
const CURVES = ["φ₁₀", "φ₁₁", "θ₁₀", "θ₁₁"];
// The paper shows these as figures only. This is a tenth of the smallest range of any true curve.
const CURVE_TOLERANCE = 0.05;

export async function* curves(engine, { replications = 100 }) {
  const flat = ({ phi, theta }) => [...phi, ...theta].flat();
  const rows = [];
  for (const { group, wavelet, ma } of GROUPS) {
    const errors = await replicate(replications, async (seed) => {
      const cube = await engine.simulate({ process: `group-${group}`, seed });
      const fit = await engine.starma(cube, { ar: [1], ma, weights, timeVarying: { wavelet, levels: 2 } });
      return flat(fit).map((curve, k) => differences(curve, flat(cube.truth)[k]));
    });
    for (const [k, curve] of errors[0].entries()) {
      const bias = rootMeanSquare(curve.map((_, t) => mean(errors.map((draw) => draw[k][t]))));
      const single = rootMeanSquare(errors.map((draw) => rootMeanSquare(draw[k])));
      rows.push({
        cells: [group, wavelet, CURVES[k], bias.toFixed(3), single.toFixed(3)],
        met: bias <= CURVE_TOLERANCE,
      });
    }
  }
  yield {
    title: `Chen, figures 3.5 to 3.8: RMS distance from the true curves, ${replications} replications`,
    columns: ["Group", "Wavelet", "Curve", "Of the mean curve", "Of one fit"],
    rows,
  };
}

// The best entry of table 4.1 for each deformation, and the fit that gave it.
const DEFORMATIONS = [
  { name: "linear", printed: 0.00173, wavelet: "mexican-hat", levels: 2 },
  { name: "quadratic", printed: 0.00124, wavelet: "shannon", levels: 4 },
  { name: "nonlinear", printed: 0.00387, wavelet: "mexican-hat", levels: 3 },
  { name: "wavelet", printed: 0.00179, wavelet: "mexican-hat", levels: 3 },
];

export async function* deformations(engine, { replications = 20 }) {
  const rows = [];
  for (const { name, printed, wavelet, levels } of DEFORMATIONS) {
    const fits = await replicate(replications, async (seed) => {
      const cube = await engine.simulate({ process: `deformed-${name}`, seed });
      return { asPrinted: await engine.deform(cube, { wavelet, levels }), byDefault: await engine.deform(cube) };
    });
    const [asPrinted, byDefault] = ["asPrinted", "byDefault"].map((way) => fits.map((fit) => fit[way].correlationMSE));
    const worst = Math.max(...asPrinted, ...byDefault);
    const average = (field) => mean(fits.map((fit) => fit.byDefault[field])).toFixed(3);
    const folds = fits.filter((fit) => fit.byDefault.folded).length;
    const errors = [printed, mean(asPrinted), mean(byDefault), worst].map((mse) => mse.toFixed(5));
    rows.push({
      cells: [name, `${wavelet}, J = ${levels}`, ...errors, average("variance"), average("nugget"), folds],
      met: worst <= printed,
    });
  }
  yield {
    title: `Chen, table 4.1: correlation MSE, ${replications} replications`,
    columns: [
      "Deformation",
      "Paper's best fit",
      "Printed",
      "That fit",
      "Defaults",
      "Worst",
      "Variance",
      "Nugget",
      "Folds",
    ],
    rows,
  };
}
