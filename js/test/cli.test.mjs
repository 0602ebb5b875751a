import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { dist, root, temporaryFolder, waveCube } from "./helpers.mjs";

const CLI = join(dist, "cli.js");
const engine = await createEngine();
after(() => engine.close());

const wave = await engine.export({ ...waveCube(), x: [-14, -13, -12, -11, -10] }, { format: "netcdf" });

/** A folder that holds wave.nc, and the command as run there. */
function workspace() {
  const cwd = temporaryFolder();
  fs.writeFileSync(join(cwd, "wave.nc"), wave);
  const run = (line, flags = []) =>
    new Promise((resolve) => {
      execFile(
        process.execPath,
        [...flags, CLI, ...line.split(" ").filter(Boolean)],
        { cwd },
        (error, stdout, stderr) => resolve({ status: error ? error.code : 0, stdout, stderr }),
      );
    });
  const succeed = async (line) => {
    const { status, stdout, stderr } = await run(line);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
    return stdout;
  };
  return { cwd, run, succeed, path: (name) => join(cwd, name) };
}

const flagOf = (option) => option.replace(/[A-Z]/g, "-$&").toLowerCase().replace("predictors", "predictor");

test("--version and --help, with a flag for every option in the declarations", async () => {
  const { succeed } = workspace();
  assert.equal(await succeed("--version"), `${JSON.parse(fs.readFileSync(join(root, "package.json"))).version}\n`);
  assert.match(await succeed("--help"), /info .*forecast .*backtest .*convert .*demo /s);

  const help = await succeed("forecast --help");
  const declarations = ["open", "forecast"]
    .map((name) => fs.readFileSync(join(root, `js/src/types/${name}.ts`)))
    .join("");
  for (const name of ["OpenOptions", "FitOptions", "Question"]) {
    const body = new RegExp(`^export interface ${name} [^{]*\\{$(.*?)^\\}`, "ms").exec(declarations)[1];
    // `past` is for drawing, and nothing that the command writes holds it.
    for (const [, option] of body.matchAll(/^ {2}(?!past\b)(\w+)\?:/gm)) {
      assert.match(help, new RegExp(`^ +--${flagOf(option)} `, "m"));
    }
  }
  const models = /^export type Model =(.*?);/ms.exec(declarations)[1];
  for (const [, model] of models.matchAll(/"(.*?)"/g)) assert.match(help, new RegExp(` ${model}\\b`));
});

test("info lists the variables, as a table and as JSON, and takes the date order that it asks for", async () => {
  const { run, succeed, path } = workspace();
  assert.match(await succeed("info wave.nc"), /^wave +m +72 x 4 x 5 +1980-01-01 +1985-12-01/m);
  assert.deepEqual(
    JSON.parse(await succeed("info wave.nc --json")),
    JSON.parse(JSON.stringify(await engine.inspect(path("wave.nc")))),
  );

  fs.writeFileSync(path("days.csv"), "date,lon,lat,rain\n01/02/2001,1,1,4\n01/03/2001,1,1,5\n");
  assert.match((await run("info days.csv")).stderr, /--date-order/);
  assert.match(await succeed("info days.csv --date-order dmy"), /2001-02-01 +2001-03-01/);

  fs.writeFileSync(path("own.csv"), "Rain\nTahun;Bln;CH\n01;3;10\n01;4;20\n");
  assert.match((await run("info own.csv")).stderr, /--header, --columns/);
  const flags = "--header 2 --columns Tahun=year,2=month --encoding latin1";
  assert.match(await succeed(`info own.csv ${flags}`), /^CH .*2001-03-01 +2001-04-01/m);
});

test("forecast writes what the API gives, under the input's name", async () => {
  const { succeed, path } = workspace();
  const flags =
    "--model tpca --horizon 3 --bbox -13,0,-11,90 --to=1984 --wavelet haar --wavelet-levels 1 --bounds -0.5,none";
  const printed = await succeed(
    `forecast wave.nc ${flags} --components 2 --intervals 50,90 --period 12 --seed 3 -o out.nc --fitted fit.nc`,
  );
  assert.match(printed, /^3 +1985-03-01 +-0\.5000 /m);

  const cube = await engine.open(path("wave.nc"), { bbox: [-13, 0, -11, 90], to: "1984" });
  const options = { model: "tpca", horizon: 3, wavelet: { family: "haar", levels: 1 }, bounds: [-0.5, null] };
  const { mean } = await engine.forecast(cube, { ...options, components: 2, intervals: [50, 90], period: 12, seed: 3 });
  const written = await engine.open(path("out.nc"), { variable: "wave" });
  assert.deepEqual((await engine.open(path("fit.nc"))).time, cube.time);
  assert.deepEqual([written.time, written.x], [mean.time, mean.x]);
  assert.deepEqual(new Float32Array(written.values), new Float32Array(mean.values));
});

test("backtest prints the API's scores, as a table and as JSON", async () => {
  const { succeed, path } = workspace();
  const options = { models: ["lim", "persistence"], origins: [50, 60], horizon: 2 };
  const { results } = await engine.backtest(await engine.open(path("wave.nc")), options);
  const line = "backtest wave.nc --models lim,persistence --origins 50,60 --horizon 2";
  assert.match(await succeed(line), new RegExp(`^persistence +${results[1].overall.rmse.toPrecision(4)} `, "m"));
  const printed = JSON.parse(await succeed(`${line} --json`));
  assert.deepEqual(printed.origins, [50, 60]);
  assert.equal(printed.results[0].byLead[1].rmse, results[0].byLead[1].rmse);
  assert.deepEqual(printed.results[0].rmseMap.values, Array.from(results[0].rmseMap.values));
});

test("each --predictor has its own variable and box", async () => {
  const { succeed, path } = workspace();
  const { x, y } = await engine.open(path("wave.nc"));
  const bbox = [x[0], Math.min(y[0], y[1]), x[1], Math.max(y[0], y[1])];
  const own = [{ variable: "wave", from: "1981" }, { bbox }];
  const predictors = await Promise.all(own.map((options) => engine.open(path("wave.nc"), options)));
  const expected = await engine.forecast(await engine.open(path("wave.nc")), { horizon: 2, predictors });
  const line = `forecast wave.nc --horizon 2 --predictor wave.nc --predictor-variable wave --predictor-from 1981 --predictor wave.nc --predictor-bbox ${bbox}`;
  assert.match(await succeed(`${line} -o out.nc`), /^1: wave .*\n2: wave /m);
  const written = await engine.openForecast(path("out.nc"));
  const sizes = ({ predictors }) => predictors.map(({ pattern }) => pattern.values.length);
  assert.deepEqual([sizes(written), written.notes], [[20, 4], expected.notes]);
});

test("convert chooses the format by extension, and prints to the standard output", async () => {
  const { succeed, path } = workspace();
  const original = await engine.open(path("wave.nc"), { from: "1985" });
  for (const [name, format] of [
    ["a.TIF", /tiff/i],
    ["a.csv", /csv|table/i],
  ]) {
    await succeed(`convert wave.nc --from 1985 --output ${name}`);
    assert.match((await engine.inspect(path(name))).format, format);
    assert.deepEqual(new Float32Array((await engine.open(path(name))).values), original.values);
  }
  const printed = await succeed("convert wave.nc --from 1985 --format csv -o -");
  assert.equal(printed, fs.readFileSync(path("a.csv"), "utf8"));
});

test("a failure is one line and a status, and harms no file", async () => {
  const { run, path, cwd } = workspace();
  fs.writeFileSync(path("old.nc"), "precious");
  fs.symlinkSync("wave.nc", path("link.nc"));
  const cases = [
    ["", 2, /no command/],
    ["toString", 2, /no command "toString"/],
    ["forecast", 2, /needs a file/],
    ["forecast wave.nc --horizn 3", 2, /no flag --horizn/],
    ["forecast wave.nc --horizon six", 2, /--horizon is "six"/],
    ["forecast wave.nc --model --horizon 3", 2, /--model needs a value/],
    ["forecast wave.nc --bbox 1,2,3", 2, /WEST,SOUTH,EAST,NORTH/],
    ["forecast wave.nc -o out.png", 2, /\.nc, \.tif or \.csv/],
    ["forecast wave.nc -o out.nc --format netcdf --fitted fit.dat", 2, /"fit.dat" is unknown: end it in .*\.csv\n/],
    ["forecast wave.nc --predictor-variable a --predictor wave.nc", 2, /give it after --predictor FILE/],
    ["forecast wave.nc --predictor wave.nc --predictor-variable a", 1, /no variable "a".*--predictor-variable/],
    ["forecast wave.nc --predictor old.nc -o old.nc", 2, /also an input/],
    ["forecast wave.nc --table t.csv", 2, /give --areas or --area/],
    ["convert wave.nc -o -", 2, /--output - needs --format/],
    ["convert wave.nc", 2, /give --output/],
    ["convert wave.nc -o link.nc", 2, /also an input/],
    ["convert wave.nc -o absent/out.nc", 1, /absent\/out\.nc cannot be written/],
    ["forecast absent.nc -o old.nc", 1, /absent\.nc/],
    ["forecast wave.nc --model nope -o old.nc", 1, /"nope"/],
    ["forecast wave.nc --variable nope -o new.nc", 1, /wave.*--variable/],
  ];
  for (const [line, expected, message] of cases) {
    const { status, stdout, stderr } = await run(line);
    assert.match(stderr, /^rastercast: .+\n$/, line);
    assert.match(stderr, message);
    assert.deepEqual({ line, status, stdout }, { line, status: expected, stdout: "" });
  }
  assert.deepEqual(fs.readdirSync(cwd).sort(), ["link.nc", "old.nc", "wave.nc"]);
  assert.equal(fs.readFileSync(path("old.nc"), "utf8"), "precious");
  assert.deepEqual(new Uint8Array(fs.readFileSync(path("wave.nc"))), wave);
});

test("a write that fails half-way leaves the old file, and one that works keeps its link and mode", async () => {
  const { succeed, path, cwd } = workspace();
  fs.writeFileSync(path("old.csv"), "precious", { mode: 0o640 });
  fs.symlinkSync("old.csv", path("link.csv"));
  const limited = ["-c", 'ulimit -f 4; exec "$@"', "sh", process.execPath, CLI, "convert", "wave.nc", "-o", "link.csv"];
  const stderr = await new Promise((resolve) =>
    execFile("sh", limited, { cwd }, (_error, _stdout, text) => resolve(text)),
  );
  assert.match(stderr, /^rastercast: link\.csv cannot be written \(file too large\)/);
  assert.equal(fs.readFileSync(path("old.csv"), "utf8"), "precious");

  await succeed("convert wave.nc -o link.csv");
  assert.match(fs.readFileSync(path("old.csv"), "utf8"), /1985-12-01/);
  assert.equal(fs.statSync(path("old.csv")).mode & 0o777, 0o640);
  assert.deepEqual(fs.readdirSync(cwd).sort(), ["link.csv", "old.csv", "wave.nc"]);
});

test("control characters in a file or its name do not reach the terminal", async () => {
  const { run, path } = workspace();
  fs.writeFileSync(
    path("odd.nc"),
    await engine.export({ ...waveCube(), units: "m\x1b[2J\u009b" }, { format: "netcdf" }),
  );
  for (const line of ["info odd.nc", "info odd.nc --json", "convert odd.nc -o odd.csv", "info \x1b[2J.nc"]) {
    const { stdout, stderr } = await run(line);
    assert.match(stdout + stderr, /\\u001b\[2J/);
    assert.doesNotMatch((stdout + stderr).replaceAll("\n", ""), /\p{Cc}/u);
  }
});

test("a terminal gets a progress bar, and an interrupt writes nothing", async () => {
  const { cwd, path } = workspace();
  fs.writeFileSync(
    path("long.nc"),
    await engine.export(waveCube({ steps: 900, rows: 20, columns: 20 }), { format: "netcdf" }),
  );
  const asTerminal = "--import=data:text/javascript,process.stderr.isTTY=true";
  const args = [asTerminal, CLI, "forecast", "long.nc", "--horizon", "120", "-o", "out.nc"];
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, TERM: "xterm" } });
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
    if (stderr.includes("forecasting") && !child.killed) child.kill("SIGINT");
  });
  assert.deepEqual(await once(child, "close"), [130, null]);
  assert.match(stderr, /reading \[#{24}\] 100%.*rastercast: interrupted/s);
  assert.deepEqual(fs.readdirSync(cwd).sort(), ["long.nc", "wave.nc"]);
});

test("demo serves the site on loopback, and nothing outside it", async (context) => {
  const child = spawn(process.execPath, [CLI, "demo", "--port", "0"]);
  context.after(() => child.kill());
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(await once(child.stdout, "data"));
  const page = await fetch(`http://127.0.0.1:${port}/?model=tpca`);
  assert.equal(await page.text(), fs.readFileSync(join(dist, "site/index.html"), "utf8"));
  for (const path of ["/../cli.js", "/%2e%2e/cli.js", "/..%2fcli.js", "/%", `/${join(dist, "cli.js")}`]) {
    const [response] = await once(get({ host: "127.0.0.1", port, path, agent: false }), "response");
    assert.equal(response.resume().statusCode, 404, path);
  }
  const { status, stderr } = await workspace().run(`demo --port ${port}`);
  assert.equal(status, 1);
  assert.match(stderr, /EADDRINUSE.*--port/);
});
