import { call } from "./api.js";
import { byId, element, number } from "./dom.js";

/**
 * @typedef {object} Sensor
 * @property {string} id
 * @property {boolean} alive
 * @property {number | null} estimate
 * @property {number | null} reading
 * @property {number | null} error
 * @property {Record<string, number> | null} molecules
 * @property {string[]} hears
 * @property {string[]} reaches
 */

const MOST_IDS = 40;

/** The card that follows one sensor. */
export class Inspector {
  #card = byId("sensor", HTMLElement);
  #state = element("p");
  #molecules = element("p");
  #onShow;
  /** @type {string | null} */
  #id = null;

  /** @param {(ids: string[]) => void} onShow Is given the sensor, then its neighbours. */
  constructor(onShow) {
    this.#onShow = onShow;
  }

  /** @param {string[]} ids The first is shown, and the others are offered. */
  async select(ids) {
    const sensor = await ask(ids[0]);
    this.#id = sensor.id;
    const bothWays = String(sensor.hears) === String(sensor.reaches);
    this.#card.replaceChildren(
      element("h2", `Sensor ${sensor.id}`),
      this.#state,
      this.#molecules,
      ...(bothWays
        ? [this.#offer("Neighbours:", sensor.hears)]
        : [this.#offer("Hears:", sensor.hears), this.#offer("Is heard by:", sensor.reaches)]),
      ids.length > 1 ? this.#offer("Also picked:", ids.slice(1)) : "",
    );
    this.#card.hidden = false;
    this.#show(sensor);
    this.#onShow([sensor.id, ...sensor.hears, ...sensor.reaches]);
  }

  async refresh() {
    if (this.#id !== null) this.#show(await ask(this.#id));
  }

  /** @param {Sensor} sensor */
  #show({ id, alive, estimate, reading, error, molecules }) {
    if (id !== this.#id) return;
    const off = error === null ? "" : ` (${number(Math.abs(100 * error))}% ${error < 0 ? "low" : "high"})`;
    this.#state.textContent = alive
      ? `Reads ${number(reading)} and estimates ${number(estimate)}${off}.`
      : "It is off.";
    const counts = Object.entries(molecules ?? {}).map(([species, count]) => `${species} = ${number(count)}`);
    this.#molecules.textContent = counts.length > 0 ? `Molecules: ${counts.join(", ")}` : "";
  }

  /**
   * @param {string} label
   * @param {string[]} ids
   */
  #offer(label, ids) {
    const buttons = ids.slice(0, MOST_IDS).map((id) => {
      const button = element("button", id);
      button.onclick = () => this.select([id]);
      return button;
    });
    const rest = ids.length > MOST_IDS ? ` and ${number(ids.length - MOST_IDS)} more` : "";
    return element("p", label, ...buttons, ids.length === 0 ? " none" : rest);
  }
}

/**
 * @param {string} id
 * @returns {Promise<Sensor>}
 */
function ask(id) {
  return call(`api/sensor?id=${encodeURIComponent(id)}`);
}
