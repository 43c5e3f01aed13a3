// Line charts and the candidates' plot, drawn at their real size so that their text stays legible on a phone.

import { h, put, svg } from "./dom.js";

const MARGIN = { left: 50, right: 12, top: 22, bottom: 34 };
const LINE_STYLES = 6;
const [PLAIN, COMPACT] = ["standard", "compact"].map(
  (notation) => new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6, notation }),
);
const tickText = (value, { ticks }) =>
  (ticks.some((tick) => Math.abs(tick) >= 1e5) ? COMPACT : PLAIN).format(value).replace("-", "−").replace("K", "k");
const extent = (values) =>
  values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

function linearAxis(values, count, { snug = false } = {}) {
  let [low, high] = extent([...values, 0]);
  if (high === low) high = 1;
  const rough = (high - low) / count;
  const step = [1, 2, 5, 10]
    .map((factor) => factor * 10 ** Math.floor(Math.log10(rough)))
    .find((size) => size >= rough);
  if (!snug) [low, high] = [Math.floor(low / step) * step, Math.ceil(high / step) * step];
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step + 0);
  return { ticks, share: (value) => (value - low) / (high - low) };
}

function logAxis(values, count) {
  const [least, most] = extent(values).map(Math.log10);
  const [low, high] = [least - 0.1, most + 0.1];
  const decades = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, i) => 10 ** (Math.floor(low) + i));
  const share = (value) => (Math.log10(value) - low) / (high - low);
  const choices = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1]].map((factors) =>
    decades.flatMap((decade) => factors.map((f) => f * decade)).filter((tick) => share(tick) >= 0 && share(tick) <= 1),
  );
  const ticks = choices.find((choice) => choice.length <= count);
  return { ticks: ticks ?? choices[2].filter((_, i) => i % Math.ceil(choices[2].length / count) === 0), share };
}

/** `marks(x, y)` draws the data, given the two functions from values to pixels. */
function frame({ width, height, xAxis, yAxis, xLabel, yLabel }, marks) {
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (value) => +(MARGIN.left + xAxis.share(value) * (right - MARGIN.left)).toFixed(1);
  const y = (value) => +(bottom - yAxis.share(value) * (bottom - MARGIN.top)).toFixed(1);
  return svg(
    "svg",
    { width, height, role: "img", "aria-label": `${yLabel} against ${xLabel}` },
    xAxis.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${x(tick)} ${MARGIN.top}V${bottom}` }),
      svg("text", { x: x(tick), y: bottom + 15, "text-anchor": "middle" }, tickText(tick, xAxis)),
    ]),
    yAxis.ticks.map((tick) => [
      svg("path", { class: tick ? "grid" : "zero", d: `M${MARGIN.left} ${y(tick)}H${right}` }),
      svg("text", { x: MARGIN.left - 6, y: y(tick) + 4, "text-anchor": "end" }, tickText(tick, yAxis)),
    ]),
    svg("text", { class: "title", x: MARGIN.left, y: 12 }, yLabel),
    svg("text", { x: right, y: height - 4, "text-anchor": "end" }, xLabel),
    marks(x, y),
  );
}

/** A box of fixed height that draws itself whenever it gets a width. */
function canvas(height, draw) {
  const box = h("div", { class: "chart" });
  box.style.height = `${height}px`;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    if (!box.isConnected) observer.disconnect();
    else if (contentRect.width) put(box, draw(Math.floor(contentRect.width)));
  });
  observer.observe(box);
  return box;
}

const legend = (entries) =>
  h(
    "div",
    { class: "legend" },
    entries.map(([mark, text]) => h("span", {}, svg("svg", { width: 24, height: 12 }, mark), text)),
  );

export function lineCharts({ charts, low }) {
  const labels = [...new Set(charts.flatMap((chart) => chart.lines.map((line) => line.label)))];
  const look = (label) => `line line-${labels.indexOf(label) % LINE_STYLES}`;
  const height = low ? 112 : 210;
  const boxes = charts.map(({ x: xLabel, y: yLabel, lines, reach }) =>
    canvas(height, (width) => {
      const xAxis = linearAxis(
        lines.flatMap((line) => line.x),
        width / 70,
        { snug: true },
      );
      const values = reach ? [-reach, reach] : lines.flatMap((line) => line.y);
      const yAxis = linearAxis(values, reach ? 8 : low ? 2.5 : 5, { snug: Boolean(reach) });
      // An inner svg cuts off what runs past the axis.
      const [top, depth] = [MARGIN.top - 1, height - MARGIN.top - MARGIN.bottom + 2];
      const cut = { y: top, width, height: depth, viewBox: `0 ${top} ${width} ${depth}` };
      return frame({ width, height, xAxis, yAxis, xLabel, yLabel }, (x, y) => {
        const points = (line) => line.x.map((value, i) => `${x(value)},${y(line.y[i])}`).join(" ");
        const drawn = (line) => svg("polyline", { class: look(line.label), points: points(line) });
        return svg("svg", cut, lines.map(drawn).reverse());
      });
    }),
  );
  const key = labels.map((label) => [svg("path", { class: look(label), d: "M0 6H24" }), label]);
  return [labels.length > 1 && legend(key), h("div", { class: "charts" }, boxes)];
}

const SHAPES = {
  pass: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  unverified: (r) => `m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`,
  fail: () => "m-3 -3l6 6m0 -6l-6 6",
};
const mark = ({ status, listed }, x, y, attributes) =>
  svg("path", {
    class: `point ${status} ${listed ? "listed" : ""}`,
    d: `M${x} ${y}${SHAPES[status](listed ? 4.5 : 3)}`,
    ...attributes,
  });
const MEANINGS = [
  [{ status: "pass", listed: true }, "passes, in the table"],
  [{ status: "pass", listed: false }, "also passes"],
  [{ status: "unverified", listed: true }, "unverified"],
  [{ status: "fail", listed: true }, "fails"],
];

/** Life against mass. The pointer picks the nearest gear; the table offers the same to the keyboard. */
export function candidatesPlot(points, requiredLifeH, choose) {
  if (!points.length) return h("p", { class: "about" }, "No listed gear has both a mass and a life to plot.");
  const height = 420;
  const readout = h("span", { class: "readout" }, "Point at a gear, and click for its working.");
  const plot = canvas(height, (width) => {
    const xAxis = logAxis(
      points.map((point) => point.mass_kg),
      width / 60,
    );
    const yAxis = logAxis([...points.map((point) => point.life_h), requiredLifeH], 10);
    const ring = svg("circle", { class: "ring", r: 0 });
    let placed;
    const drawing = frame({ width, height, xAxis, yAxis, xLabel: "Mass, kg", yLabel: "Life L10, h" }, (x, y) => {
      placed = points.map((point) => ({ ...point, x: x(point.mass_kg), y: y(point.life_h) }));
      placed.sort((a, b) => a.listed - b.listed);
      const best = placed.at(-1);
      return [
        svg("path", { class: "required", d: `M${MARGIN.left} ${y(requiredLifeH)}H${width - MARGIN.right}` }),
        svg("text", { x: width - MARGIN.right - 4, y: y(requiredLifeH) - 5, "text-anchor": "end" }, "required life"),
        placed.map((point) => mark(point, point.x, point.y, { "data-gear": point.gear })),
        best.status === "pass" &&
          svg("text", { class: "title halo", x: Math.min(best.x - 6, width - 150), y: best.y - 13 }, best.gear),
        ring,
      ];
    });
    const nearest = ({ clientX, clientY }) => {
      const { left, top } = drawing.getBoundingClientRect();
      const distance = (point) => Math.hypot(point.x + left - clientX, point.y + top - clientY);
      const found = placed.reduce((best, point) => (distance(point) <= distance(best) ? point : best));
      return distance(found) < 24 ? found : undefined;
    };
    drawing.addEventListener("pointermove", (event) => {
      const point = nearest(event);
      drawing.classList.toggle("pointing", Boolean(point));
      for (const [name, value] of Object.entries({ r: point ? 8 : 0, cx: point?.x, cy: point?.y })) {
        ring.setAttribute(name, value ?? 0);
      }
      if (point) put(readout, h("strong", {}, point.gear), ` ${point.text}, ${point.status}`);
    });
    drawing.addEventListener("click", (event) => nearest(event) && choose(nearest(event).gear));
    return drawing;
  });
  const used = MEANINGS.filter(([kind]) => points.some((p) => p.status === kind.status && p.listed === kind.listed));
  return [h("div", { class: "caption" }, readout, legend(used.map(([kind, text]) => [mark(kind, 16, 6), text]))), plot];
}
