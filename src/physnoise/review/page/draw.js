// The two plots. They only draw; review.js handles the pointer.

import { envelope, firstFrom, nearest, within } from "./beats.js";

const [BLUE, RED, GREEN, ORANGE, GREY] = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#777777"];
const MOST_MARKS = 600;
export const MARGIN = { l: 60, r: 10 };
const OPTIONS = { staticPlot: true, responsive: true };
const AXIS = { zeroline: false, gridcolor: "#eee" };

const timeOf = (item) => item.time;
const thinned = (items) => items.filter((_, k) => k % Math.ceil(items.length / MOST_MARKS) === 0);
const band = (x0, x1, fillcolor) => ({
  type: "rect", yref: "paper", y0: 0, y1: 1, x0, x1, fillcolor, line: { width: 0 }, layer: "below",
});
const line = (x, color, dash) => ({
  type: "line", yref: "paper", y0: 0, y1: 1, x0: x, x1: x, line: { color, dash, width: 1 }, layer: "below",
});
const excludedBands = (edits) =>
  edits.filter((edit) => edit.until).map((edit) => band(edit.time, edit.until, "#ddd"));

export function drawDetail({ recording, beats, edits, view, wave, marked, dragged }) {
  const height = (time) => wave.y[firstFrom(wave.x, nearest(wave.x, time, Infinity))] ?? 0;
  const marks = (name, times, symbol, color, size) => ({
    name, mode: "markers", marker: { symbol, color, size, line: { width: 2, color } },
    // A trace without points would drop out of the legend.
    x: times.length ? times : [null], y: times.length ? times.map(height) : [null],
  });
  const decided = (action) =>
    edits.filter(({ action: own, time }) => own === action && time > view[0] && time < view[1]).map(timeOf);
  const shown = within(beats.times, view);
  const first = Math.max(firstFrom(beats.times, view[0]) - 1, 0);
  const last = first + shown.length + 2;
  const few = shown.length <= MOST_MARKS;
  const events = within(recording.events, view, timeOf).slice(0, 30);
  const traces = [
    { ...wave, mode: "lines", line: { color: "#333", width: 1 }, showlegend: false },
    marks(recording.pulse ? "pulse" : "beat", few ? shown : [], "circle", BLUE, 5),
    marks("doubtful", thinned(within(beats.doubts, view, timeOf)).map(timeOf), "circle-open", ORANGE, 16),
    marks("deleted", decided("delete"), "x-thin", RED, 12),
    marks("added", decided("add"), "cross-thin", GREEN, 14),
    marks("kept", decided("keep"), "square-open", GREEN, 14),
    {
      ...envelope(beats.times.slice(first, last), beats.intervals.slice(first, last)),
      yaxis: "y2", mode: few ? "lines+markers" : "lines", showlegend: false,
      line: { color: BLUE, width: 1 }, marker: { size: 5 },
    },
  ];
  const split = recording.channel ? 0.36 : 0.8;
  return Plotly.react("detail", traces, {
    margin: { ...MARGIN, t: 28, b: 38 },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    xaxis: { ...AXIS, range: [...view], anchor: "y2", title: { text: "Time (s)" }, tickformat: "~f" },
    yaxis: {
      ...AXIS, domain: [split + 0.04, 1], showticklabels: false, showgrid: false,
      title: { text: plain(recording.channel || "Beats") },
    },
    yaxis2: { ...AXIS, domain: [0, split], title: { text: `${recording.pulse ? "Pulse interval" : "Interval"} (ms)` } },
    shapes: [
      ...excludedBands(edits),
      ...events.map((event) => line(event.time, GREY, "dot")),
      ...(marked ? [line(marked.time, ORANGE, "solid")] : []),
      ...(dragged ? [band(...dragged, "#f6d5c0")] : []),
    ],
    annotations: events.map((event) => ({
      x: event.time, y: 1, yref: "paper", yanchor: "top", xanchor: "left", showarrow: false,
      text: plain(event.label.slice(0, 30)), font: { color: GREY },
    })),
  }, OPTIONS);
}

const wholes = new WeakMap(); // the envelope of a day is worth keeping between pans

export function drawOverview({ recording, beats, edits, view }) {
  if (!wholes.has(beats)) wholes.set(beats, envelope(beats.times, beats.intervals));
  const doubts = thinned(beats.doubts).map(timeOf);
  const least = (recording.stop - recording.start) / 400;
  const traces = [
    { ...wholes.get(beats), mode: "lines", line: { color: BLUE, width: 0.7 } },
    {
      x: doubts, y: doubts.map((time) => beats.intervals[firstFrom(beats.times, time)]),
      mode: "markers", marker: { color: ORANGE, size: 5 },
    },
  ];
  return Plotly.react("overview", traces, {
    margin: { ...MARGIN, t: 4, b: 22 }, showlegend: false,
    xaxis: { ...AXIS, range: [recording.start, recording.stop], tickformat: "~f", ticksuffix: " s" },
    yaxis: { ...AXIS, title: { text: "All (ms)" } },
    shapes: [...excludedBands(edits), band(view[0], Math.max(view[1], view[0] + least), "#bcd9ee")],
  }, OPTIONS);
}

// Plotly reads tags in its labels, and these come from users' files.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
