// The order and length of a long table. The server sorts it and sends only the rows to show.

import { button, h } from "./dom.js";

const FIRST_ROWS = 50;
const MORE_ROWS = 200;

export class Ordering {
  keys = { rows: FIRST_ROWS };

  constructor(onchange) {
    this.onchange = onchange;
  }

  /** Up, down, and then the ranking's own order again. */
  sort(column) {
    const again = column === this.keys.column;
    this.keys = again && this.keys.descending ? { rows: FIRST_ROWS } : { rows: FIRST_ROWS, column, descending: again };
    this.onchange();
  }

  footer(shown, total) {
    const more = () => {
      this.keys.rows += MORE_ROWS;
      this.onchange();
    };
    if (!total) return h("p", { class: "about" }, "No gear to list.");
    const count = `${shown.toLocaleString("en-US")} of ${total.toLocaleString("en-US")} gears. `;
    return (
      shown < total &&
      h("p", { class: "about" }, count, button("Show more", more, { class: "link", "data-id": "more" }))
    );
  }
}
