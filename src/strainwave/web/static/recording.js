// A recording: the file, a preview of its first rows, and how to read it.

import { filePicker, h, put, redraw } from "./dom.js";
import { TOP_SPEED, named, under } from "./fields.js";
import { isTable } from "./keys.js";
import { Refusal, Upload } from "./server.js";

const UNITS = {
  time: ["s", "ms", "us", "ns", "min"],
  speed: ["rpm", "rad/s", "deg/s", "rev/s"],
  torque: ["Nm", "mNm", "kNm", "kgf·m", "lbf·in", "lbf·ft", "A", "%"],
  position: ["rad", "deg", "rev"],
};
const LABELS = { time: "Time", speed: "Speed", torque: "Torque", position: "Position" };

const AT_THE_MOTOR = [
  ["motor_ratio", "Gear ratio"],
  { key: "motor_side", label: "The motor's signals", choices: named("both", "speed", "torque") },
  ["efficiency", "Gear efficiency", "", "e.g. 75 %"],
  ["torque_constant", "Torque constant", "Nm/A"],
  ["rated_torque", "Torque at 100 %", "Nm"],
];
const FURTHER = [
  { key: "joint", label: "Joint" },
  { key: "topic", label: "Topic", kind: "text" },
  { key: "sheet", label: "Sheet" },
  { key: "rows", label: "Rows are", choices: named("phases", "samples") },
  ["from", "From", "s"],
  ["to", "To", "s"],
  ["rate", "Sample rate", "Hz"],
  ["filter", "Moving average", "", "e.g. 10 ms"],
  ["max_gap", "Longest gap", "s"],
  { ...TOP_SPEED, key: "max_speed", hint: "" },
  { key: "decimal", label: "Decimal mark", choices: named("point", "comma") },
  { key: "encoding", label: "Encoding", kind: "text" },
];

const baseName = (path) => String(path ?? "").split(/[\\/]/).pop();

export function dropZone(key, file, prompt, picker) {
  const text = file ? h("strong", {}, file.name) : h("span", {}, prompt);
  return h("div", { "data-errors": true }, h("div", { class: "drop", "data-key": key }, text, picker));
}

export class RecordingEditor {
  #upload;
  #preview;
  #reading = h("div");

  constructor(view) {
    this.view = view;
  }

  forget() {
    this.#upload?.cancel();
    this.#upload = this.#preview = undefined;
  }

  /** The file that the application names keeps its settings. Another starts afresh, as its units may differ. */
  take(file) {
    const { keys } = this.view.form;
    if (!isTable(keys.duty) || baseName(keys.duty.file) !== file.name) keys.duty = { file: file.name };
    this.forget();
    // Of the motor, only the keys that are given matter to the reading; an edit of their values need not restart it.
    const settings = () => {
      const { duty, motor } = this.view.form.keys;
      const needsMotorLoads = Object.keys(motor ?? {}).some((key) => key !== "max_speed");
      return { duty, ...(needsMotorLoads && { motor: { inertia: 1 } }) };
    };
    this.#upload = new Upload("recording", file, settings, ({ preview }) => {
      this.#preview = preview ?? this.#preview;
      this.#drawReading();
    });
  }

  upload() {
    if (this.#upload) return this.#upload;
    const name = baseName(this.view.form.keys.duty?.file);
    const cause = name ? `the page cannot open ${name} by itself` : "there is no recording yet";
    throw new Refusal({ cause, cure: "Drop it here, or choose it.", key: "duty.file" });
  }

  draw() {
    const { form, page } = this.view;
    const file = this.#upload?.file;
    const picker = filePicker(file ? "Replace" : "Choose a file", "Recording", (chosen) =>
      page.go("sizing", (view) => view.takeRecording(chosen)),
    );
    const zone = dropZone("duty.file", file, "Drop a CSV file, workbook, Parquet file or ROS bag of up to 1 GiB.", picker);
    if (!form.keys.duty?.file) return zone;
    const helped = (rows) => under("duty", rows).map((f) => ({ ...f, help: page.setup.log_help[f.key.slice(5)] }));
    put(this.#reading);
    this.#drawReading();
    return [
      zone,
      this.#reading,
      form.fold({ title: "Recorded at the motor", fields: helped(AT_THE_MOTOR) }),
      form.fold({ title: "Joint, window and format", fields: helped(FURTHER) }),
    ];
  }

  #drawReading() {
    const { form } = this.view;
    const { names = [], units = [], rows = [], roles = {} } = this.#preview ?? {};
    const title = (index) => names[index] || `column ${index + 1}`;
    // A column goes by its number where its name is missing, repeated, or could be taken for a number.
    const byName = (name) => name && names.indexOf(name) === names.lastIndexOf(name) && Number.isNaN(Number(name));
    const columns = names.map((name, index) => [byName(name) ? name : String(index + 1), title(index)]);
    const pickers = Object.entries(LABELS).flatMap(([role, label]) => {
      const found = roles[role];
      const choices = [...columns, ...(["speed", "position"].includes(role) ? named("none") : [])];
      return [
        { key: role, label: `${label} column`, choices, hint: found ? `found: ${title(found.column)}` : "" },
        { key: `${role}_unit`, label: `${label} unit`, choices: named(...UNITS[role]), hint: found?.unit ? `found: ${found.unit}` : "" },
      ];
    });
    const roleOf = (index) => Object.keys(roles).find((role) => roles[role].column === index);
    const head = names.map((_, index) =>
      h("th", { scope: "col", class: roleOf(index) && "used" }, h("small", {}, roleOf(index) ?? "\u00a0"), title(index), units[index] && ` (${units[index]})`),
    );
    const body = rows.map((cells) => h("tr", {}, cells.map((cell, index) => h("td", { class: roleOf(index) && "used" }, cell))));
    const table = h("table", { class: "preview" }, h("thead", {}, h("tr", {}, head)), h("tbody", {}, body));
    const scroller = h("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": "The first rows" }, table);
    redraw(this.#reading, names.length > 0 && scroller, form.fields(under("duty", pickers)));
  }
}
