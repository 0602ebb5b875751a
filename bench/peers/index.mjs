// The other libraries, each called as its own documentation says. This runs in Node and, bundled, in a page.

import initMSTL, { MSTL } from "@bsull/augurs/mstl";
import { PCA } from "ml-pca";

/** arima prints its warnings, into our table, through the console.log that it finds on loading. */
async function loadARIMA() {
  const { log } = console;
  console.log = () => {};
  try {
    return await (await import("./arima.mjs")).default;
  } finally {
    console.log = log;
  }
}

/** `mstlWasm` is the content of augurs' mstl_bg.wasm. */
export async function loadPeers(mstlWasm) {
  const ARIMA = await loadARIMA();
  await initMSTL({ module_or_path: mstlWasm });
  return {
    eigenvalues: (rows) => new PCA(rows).getEigenvalues(),
    arima(series, period, horizon) {
      const model = new ARIMA({ auto: true, s: period }).train(series);
      const [mean] = model.predict(horizon);
      model.destroy();
      return mean;
    },
    mstl(series, period, horizon) {
      const model = MSTL.ets([period]);
      model.fit(series);
      const { point } = model.predict(horizon);
      model.free();
      return point;
    },
  };
}
