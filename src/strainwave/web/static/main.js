// The page: its four tasks, the address that restores them, and files dropped anywhere.

import { CatalogueView } from "./catalogue.js";
import { DifferentialView } from "./differential.js";
import { h, put, redraw, switcher, toast } from "./dom.js";
import { isTable } from "./keys.js";
import { fromFragment, toFragment } from "./link.js";
import { RobotView } from "./robot.js";
import { ask, sendFile } from "./server.js";
import { SizingView } from "./sizing.js";

const TITLES = { sizing: "Size a gear", catalogue: "Catalogue", differential: "Differential", robot: "Robot" };
const ADDRESS_DELAY_MS = 400; // browsers limit how often the address may change
const byId = (id) => document.getElementById(id);

class Page {
  #addressTimer;

  constructor(setup) {
    this.setup = setup;
    this.views = {
      sizing: new SizingView(this),
      catalogue: new CatalogueView(this),
      differential: new DifferentialView(this),
      robot: new RobotView(this),
    };
  }

  get view() {
    return this.views[this.current];
  }

  /** Go to a task, after `prepare(view)` has changed its state. Back returns to where the user was. */
  go(name, prepare, { step = true } = {}) {
    if (step && this.current) {
      this.#writeAddress();
      history.pushState(null, "", location.href);
    }
    const arriving = name !== this.current;
    this.view?.leave();
    this.current = name;
    prepare?.(this.view);
    redraw(byId("views"), switcher("Task", TITLES, name, (chosen) => this.go(chosen), "tasks"));
    if (arriving) {
      put(byId("view"), this.view.root);
      put(byId("actions"), this.view.actions());
      scrollTo(0, 0);
    }
    this.view.enter();
    if (step) this.remember();
  }

  link() {
    return `${location.origin}/${toFragment({ view: this.current, ...this.view.state() })}`;
  }

  /** Keep the address up to date, so that a reload loses nothing. */
  remember() {
    clearTimeout(this.#addressTimer);
    this.#addressTimer = setTimeout(() => this.#writeAddress(), ADDRESS_DELAY_MS);
  }

  #writeAddress() {
    clearTimeout(this.#addressTimer);
    history.replaceState(null, "", this.link());
  }

  restore() {
    clearTimeout(this.#addressTimer);
    const state = fromFragment(location.hash);
    const known = isTable(state) && Object.hasOwn(TITLES, state.view);
    if (location.hash && !known) toast("This link is damaged or cut short, so it was not opened.", { problem: true });
    this.go(known ? state.view : (this.current ?? "sizing"), known ? (view) => view.restore(state) : undefined, { step: false });
  }

  /** Any file, by its kind. */
  async take(file) {
    const name = file.name.toLowerCase();
    if (/\.(urdf|xacro)$/.test(name)) return this.go("robot", (view) => view.takeUrdf(file));
    if (this.current === "robot") return this.go("robot", (view) => view.takeTrajectory(file));
    if (/\.toml(\.txt)?$/.test(name)) return this.open(file);
    return this.go("sizing", (view) => view.takeRecording(file));
  }

  async open(file) {
    try {
      const { application } = await sendFile("/api/uploads/application", file);
      if ("waypoints" in application) return this.go("robot", (view) => view.takeTrajectory(file));
      this.go("differential" in application ? "differential" : "sizing", (view) => view.open(application, file.name));
      toast(`Opened ${file.name}.`);
    } catch (error) {
      toast(error.message, { problem: true });
    }
  }
}

/** On a phone the result is below the form, so its verdict stays in sight at the foot of the screen. */
function mirrorVerdict() {
  const panel = [...document.querySelectorAll(".results .panel")].find((element) => !element.closest("[hidden]"));
  const verdict = panel?.querySelector(".verdict");
  const stale = panel?.classList.contains("outdated");
  const summary = byId("summary");
  summary.hidden = !verdict;
  summary.className = stale ? "" : (verdict?.dataset.status ?? "");
  summary.onclick = () => panel.closest(".results").scrollIntoView();
  put(summary, stale ? "Out of date: the input has an error." : verdict?.querySelector("strong").textContent);
}

function acceptDrops(page) {
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  addEventListener("drop", async (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    // A model or an application file first, as it says what the other file is for.
    const rank = (file) => [/\.urdf$/i, /\.toml$/i, /$/].findIndex((pattern) => pattern.test(file.name));
    for (const file of [...event.dataTransfer.files].sort((a, b) => rank(a) - rank(b))) await page.take(file);
  });
}

const page = new Page(await ask("/page/setup", {}));
document.body.append(h("datalist", { id: "codes" }, page.setup.codes.map((code) => h("option", { value: code }))));
document.addEventListener("panelstate", mirrorVerdict);
addEventListener("popstate", () => page.restore());
acceptDrops(page);
page.restore();
