// A recording's beats under a list of edits, as the next run will apply them.

export const REACH = 0.1; // seconds from an edit to the beat that it means

export function firstFrom(sorted, value, key = (item) => item) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(sorted[middle]) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function within(sorted, [start, stop], key) {
  return sorted.slice(firstFrom(sorted, start, key), firstFrom(sorted, stop, key));
}

export function nearest(times, time, reach = REACH) {
  const k = firstFrom(times, time);
  const best = times[k] - time < time - times[k - 1] || k === 0 ? times[k] : times[k - 1];
  return Math.abs(best - time) <= reach ? best : undefined;
}

// The beats that are left, the interval that ends at each (null in a gap), and the open doubts.
export function applied(recording, edits) {
  const of = (action) => edits.filter((edit) => edit.action === action);
  const spans = of("exclude");
  const excluded = (from, to) => spans.some((span) => to >= span.time && from <= span.until);
  const deleted = new Set(of("delete").map((edit) => nearest(recording.times, edit.time)));
  const times = recording.times
    .filter((time) => !deleted.has(time))
    .concat(of("add").map((edit) => edit.time))
    .filter((time) => !excluded(time, time))
    .sort((a, b) => a - b);
  const gapStarts = new Set(recording.gaps.map((k) => recording.times[k]));
  const gapEnds = new Set(recording.gaps.map((k) => recording.times[k + 1]));
  const intervals = times.map((time, k) => {
    const last = times[k - 1];
    const isGap = !k || time - last > 3 || (gapStarts.has(last) && gapEnds.has(time));
    return isGap || excluded(last, time) ? null : 1000 * (time - last);
  });
  const decided = edits.map((edit) => edit.time).sort((a, b) => a - b);
  const doubts = recording.doubts.filter(
    ({ time }) => nearest(decided, time, 2 * REACH) === undefined && !excluded(time, time),
  );
  return { times, intervals, doubts };
}

// For a plot of many points: the least and the greatest value of each column of pixels.
export function envelope(x, y, columns = 1200) {
  const size = Math.floor(x.length / columns);
  if (size < 3) return { x, y };
  const result = { x: [], y: [] };
  for (let first = 0; first < x.length; first += size) {
    const values = y.slice(first, first + size).filter((value) => value !== null);
    result.x.push(x[first], x[first]);
    result.y.push(...(values.length ? [Math.min(...values), Math.max(...values)] : [null, null]));
  }
  return result;
}
