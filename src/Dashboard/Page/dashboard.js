import { call, Refusal } from "./api.js";
import { byId, element, fill, number } from "./dom.js";
import { Inspector } from "./inspector.js";
import { NetworkMap } from "./map.js";

/**
 * @typedef {{name: string, state: string, ended: boolean, time: number, duration: number, speed: number | null}} Status
 * @typedef {object} Frame
 * @property {Status} status
 * @property {number[]} shades
 * @property {number[]} jammed
 * @property {string} tiles
 * @property {string} tables
 * @property {string} charts
 */

// The browser may share its cores with the run, so it rests for many times as long as a frame took.
const REST = { times: 25, leastMs: 500, mostMs: 4000 };

const state = byId("state", HTMLElement);
const notice = byId("notice", HTMLElement);
const pause = byId("pause", HTMLButtonElement);
const speed = byId("speed", HTMLSelectElement);
const tools = byId("tools", HTMLFormElement);
const charts = byId("charts", HTMLElement);

/** @type {NetworkMap | undefined} */
let map;
const inspector = new Inspector((ids) => map?.ring(ids));
let paused = false;
let wake = () => {};

/**
 * @param {string} text
 * @param {boolean} refused
 */
function say(text, refused) {
  notice.textContent = text;
  notice.classList.toggle("refused", refused);
}

/** @param {unknown} failure */
function complain(failure) {
  say(failure instanceof Refusal ? failure.message : "The run cannot be reached.", true);
}

/**
 * @param {string} route
 * @param {object} body
 * @param {string} done What to say once it has taken effect.
 */
function command(route, body, done) {
  return call(`api/${route}`, body).then((/** @type {{time: number}} */ { time }) => {
    say(`${done} at ${time} s.`, false);
    wake();
  }, complain);
}

/** @param {string[]} nodes */
function applyTool(nodes) {
  const who = nodes.length === 1 ? `sensor ${nodes[0]}` : `${number(nodes.length)} sensors`;
  const { value } = byId("value", HTMLInputElement);
  const { value: seconds } = byId("seconds", HTMLInputElement);
  switch (new FormData(tools).get("tool")) {
    case "remove":
      return command("events", { remove: nodes }, `Removed ${who}`);
    case "add":
      return command("events", { add: nodes }, `Revived ${who}`);
    case "reading":
      return command("events", { reading: { nodes, value } }, `Set the reading of ${who} to ${value}`);
    case "jam":
      return command("events", { interference: { nodes }, for: seconds }, `Jammed ${who} for ${seconds} s`);
    default:
      return inspector.select(nodes).then(() => say(`Sensor ${nodes[0]} is shown below the map.`, false), complain);
  }
}

/** @param {import("./map.js").Geometry} geometry */
function drawMap(geometry) {
  const keys = [...geometry.shades, { name: "jammed", colour: "#cc79a7" }].map(({ name, colour }) => {
    const swatch = element("i");
    swatch.style.background = colour;
    return element("li", swatch, name);
  });
  byId("legend", HTMLElement).replaceChildren(...keys, element("li", "✕ off"));
  byId("caption", HTMLElement).textContent = geometry.caption;
  return new NetworkMap(byId("map", HTMLCanvasElement), geometry, applyTool);
}

/** @param {Status} status */
function showStatus(status) {
  document.title = `${status.name} · ChemNet`;
  byId("name", HTMLElement).textContent = status.name;
  state.textContent = status.state;
  byId("clock", HTMLElement).textContent = `${status.time.toFixed(1)} s of ${number(status.duration)} s`;
  byId("progress", HTMLProgressElement).value = status.time / status.duration;
  paused = status.state === "paused";
  pause.textContent = paused ? "Resume" : "Pause";
  const pace = String(status.speed ?? "max");
  if (![...speed.options].some((option) => option.value === pace)) speed.add(new Option(`${pace}×`, pace));
  if (document.activeElement !== speed) speed.value = pace;
}

/** Shows the run as it is now, and says whether it has ended. */
async function refresh() {
  /** @type {Frame} */
  const frame = await call(`view/frame?width=${charts.clientWidth - 30}`);
  showStatus(frame.status);
  map?.show(frame.shades, frame.jammed);
  fill(byId("tiles", HTMLElement), frame.tiles);
  fill(byId("tables", HTMLElement), frame.tables);
  fill(charts, frame.charts);
  if (!frame.status.ended) await inspector.refresh();
  return frame.status.ended;
}

/** @param {number} workedMs */
function rest(workedMs) {
  return new Promise((resolve) => {
    wake = () => resolve(undefined);
    setTimeout(wake, Math.min(Math.max(REST.times * workedMs, REST.leastMs), REST.mostMs));
  });
}

async function watch() {
  map = drawMap(await call("view/map"));
  for (let ended = false; !ended; ) {
    const start = performance.now();
    ended = !document.hidden && (await refresh());
    if (!ended) await rest(performance.now() - start);
  }
}

pause.onclick = () => command(paused ? "resume" : "pause", {}, paused ? "Resumed" : "Paused");
speed.onchange = () => command("speed", { speed: speed.value }, "Changed the speed").then(() => speed.blur());
byId("stop", HTMLButtonElement).onclick = () =>
  confirm("Stop the run? Its results so far are kept.") && command("stop", {}, "Stopped");
tools.addEventListener("submit", (event) => {
  event.preventDefault();
  applyTool([byId("id", HTMLInputElement).value.trim()]);
});
document.onvisibilitychange = () => wake();

try {
  await watch();
  say("The run has ended. Its report is report.html, in its results folder.", false);
} catch (failure) {
  if (!(failure instanceof Refusal || failure instanceof TypeError)) throw failure;
  state.textContent = "disconnected";
  say(
    failure instanceof Refusal ? failure.message : "The run has ended or cannot be reached. Reload to try again.",
    true,
  );
}
for (const controls of document.querySelectorAll("fieldset")) controls.disabled = true;
