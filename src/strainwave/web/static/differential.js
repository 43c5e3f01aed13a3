// Design an FD phase adjuster (docs/differential.md).

import { fileStem, linkButton, openButton, reportMenu, saveButton } from "./actions.js";
import { render } from "./blocks.js";
import { h, put, redraw } from "./dom.js";
import { DIFFERENTIAL_EXAMPLE } from "./examples.js";
import { LUBRICANT, NAME, flag, named, section, under } from "./fields.js";
import { Form } from "./form.js";
import { isTable } from "./keys.js";
import { Panel } from "./panel.js";
import { ask, post } from "./server.js";

const ROLL = under("differential", [
  { key: "layout", label: "Layout", choices: named("phase", "fine", "continuous") },
  ["drive_speed", "Drive shaft's speed", "rpm"],
  ["surface_speed", "Surface speed", "", "e.g. 60 m/min"],
  ["roll_speed", "or the roll's speed", "rpm"],
  ["roll_circumference", "Roll's circumference", "", "e.g. 500 mm"],
  ["roll_diameter", "or its diameter"],
  ["roll_torque", "Roll's torque", "Nm"],
  ["efficiency", "Adjusting efficiency", "", "0.6"],
]);
const TRAIN = {
  title: "Gear and train",
  about: "What you leave open is searched for. Teeth go from the roll's wheel to the drive shaft's.",
  fields: under("differential", [
    { key: "gear", label: "Gear", kind: "text", hint: "e.g. FD-25-80" },
    { key: "form", label: "Form", choices: { component: "component set", unit: "housed unit" } },
    { key: "teeth", label: "Teeth Z1 to Z4", kind: "list", hint: "e.g. 30/16/36/16" },
    ["max_tooth_difference", "Largest difference in a pair"],
    ["min_teeth", "Fewest teeth"],
    ["max_teeth", "Most teeth"],
    flag("equal_centre_distances", "Equal centre distances"),
  ]),
};
const FOLDS = [
  {
    title: "Adjusting motor",
    fields: under("differential", [
      ["trim_rate", "Trim rate", "", "e.g. 5 mm/s"],
      { key: "adjusting_speed", label: "Speed, or low; high", unit: "rpm", kind: "list" },
      ["steps_per_turn", "Steps a turn"],
    ]),
  },
  section("impact", "Impact", "A jam or an emergency stop, at the roll.", [["torque", "Torque", "Nm"]]),
  section("requirements", "Requirements", "", [
    ["life", "Life, L10", "h"],
    LUBRICANT,
    ["speed_tolerance", "Speed tolerance", "", "0.1 %"],
    ["max_register_error", "Register error", "", "e.g. 0.2 mm"],
  ]),
  section("operation", "Operation", "Of the line, not of the adjusting motor.", [
    ["duty_ratio", "Share of time running", "", "e.g. 10 %"],
    ["continuous_run", "Longest run", "s"],
  ]),
];

export class DifferentialView {
  #inputs = h("div", { class: "inputs" });
  #content = h("div");
  #fileName;

  constructor(page) {
    this.page = page;
    this.root = h("div", { class: "split" });
    this.form = new Form({}, () => {
      this.panel.update({ typing: true });
      page.remember();
    });
    const choose = (key) => (value) => {
      this.form.set(`differential.${key}`, value);
      this.#drawInputs();
    };
    const on = { root: this.root, gear: choose("gear"), teeth: choose("teeth") };
    this.panel = new Panel({
      root: this.root,
      content: this.#content,
      delayMs: 100,
      load: (signal) => ask("/page/differential", { application: this.form.keys }, signal),
      show: ({ blocks }) => redraw(this.#content, render(blocks, on)),
    });
    put(this.root, this.#inputs, h("div", { class: "results" }, this.panel.element));
    this.open(structuredClone(DIFFERENTIAL_EXAMPLE));
  }

  #drawInputs() {
    const { form } = this;
    const roll = { class: "section", "data-group": "differential", "data-errors": true };
    redraw(
      this.#inputs,
      h("section", { class: "section" }, form.fields([NAME])),
      h("section", roll, h("h2", {}, "Roll and drive"), form.fields(ROLL)),
      form.fold(TRAIN, { open: true }),
      FOLDS.map((fold) => form.fold(fold)),
    );
    this.#inputs.append(form.leftovers(this.root, () => this.#drawInputs()) || "");
  }

  state() {
    return { application: this.form.keys };
  }

  restore({ application }) {
    if (isTable(application)) this.open(application);
  }

  open(application, fileName) {
    this.form.keys = application;
    this.#fileName = fileName?.replace(/\.txt$/i, "");
    put(this.#content);
    this.#drawInputs();
  }

  actions() {
    const stem = () => fileStem(this.form.keys.name, "differential");
    return [
      openButton(this.page),
      saveButton(
        () => this.form.keys,
        () => this.#fileName ?? `${stem()}.toml`,
      ),
      linkButton(this.page),
      reportMenu((query) => post(`/api/differential${query}`, { application: this.form.keys }), stem),
    ];
  }

  enter() {
    this.panel.update();
  }

  leave() {
    this.panel.cancel();
  }
}
