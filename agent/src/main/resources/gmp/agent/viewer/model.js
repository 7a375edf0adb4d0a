// The trace as typed arrays, and lanes that can be searched by time. Page.java writes the tables.
// Every time is in nanoseconds from the start of the trace.
'use strict';

const about = JSON.parse(document.getElementById('about').textContent);

// In the order of Routine.State and Timeline's counters.
const STATES = ['running', 'syscall', 'runnable', 'blocked'];
const [RUNNING, SYSCALL, RUNNABLE, BLOCKED] = [0, 1, 2, 3];
const [RUNNABLE_GS, IN_SYSCALLS, GLOBAL_QUEUE, LOCAL_QUEUE] = [0, 1, 2, 3];

/** Calls onRow(index, time, next) for each row of a table; next() gives the row's next number. */
function readRows(id, onRow) {
  const element = document.getElementById(id);
  const bytes = atob(element.textContent);
  let at = 0;
  const next = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) { // Bit operators would cut a time to 32 bits.
      const byte = bytes.charCodeAt(at++);
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  };
  for (let i = 0, time = 0, rows = +element.dataset.rows; i < rows; i++) {
    time += next();
    onRow(i, time, next);
  }
  element.remove();
}

const routines = [];
readRows('routines', (index, time, next) => {
  const g = {
    index, born: next(), created: next(), reason: about.strings[next()],
    id: next(), name: about.strings[next()], creator: next(), state: next(), since: next(),
    running: next(), syscall: next(), runnable: next(), blocked: next(),
    runs: next(), preemptions: next(), longestWait: next(), pinned: next(),
  };
  g.blockedFor = Array.from({length: next()}, () => [about.strings[next()], next()]);
  routines.push(g);
});

const slices = (() => {
  const count = +document.getElementById('slices').dataset.rows;
  const all = {count};
  for (const key of ['start', 'end', 'ready']) all[key] = new Float64Array(count);
  for (const key of ['g', 'p', 'm', 'state', 'waker', 'ending']) all[key] = new Int32Array(count);
  readRows('slices', (i, end, next) => {
    all.end[i] = end;
    all.start[i] = end - next();
    all.ready[i] = all.start[i] - next();
    all.g[i] = next();
    all.p[i] = next() - 1;
    all.m[i] = next();
    all.state[i] = next();
    all.waker[i] = next() - 1;
    all.ending[i] = next();
  });
  return all;
})();

const marks = [];
readRows('marks', (i, time, next) =>
  marks.push({time, kind: next(), p: next() - 1, m: next() - 1, detail: about.strings[next()]}));

/** How many of the sorted times are at or before one. As d3.bisectRight, without its comparator. */
function countUpTo(times, time) {
  let low = 0;
  for (let high = times.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1; else high = middle;
  }
  return low;
}

/** A value that changes in steps. */
class Counter {
  static GROUP = 64;
  times = [];
  values = [];
  groupPeaks = [];
  peak = 0;

  add(time, value) {
    const group = Math.floor(this.times.length / Counter.GROUP);
    this.groupPeaks[group] = Math.max(this.groupPeaks[group] ?? 0, value);
    this.peak = Math.max(this.peak, value);
    this.times.push(time);
    this.values.push(value);
  }

  /** The highest value at any moment between two times. */
  peakBetween(from, to) {
    const end = countUpTo(this.times, to);
    let peak = 0;
    for (let i = Math.max(0, countUpTo(this.times, from) - 1); i < end; ) {
      const whole = i % Counter.GROUP === 0 && i + Counter.GROUP <= end;
      peak = Math.max(peak, whole ? this.groupPeaks[i / Counter.GROUP] : this.values[i]);
      i += whole ? Counter.GROUP : 1;
    }
    return peak;
  }
}

const counters = [];
readRows('samples', (i, time, next) => (counters[next()] ??= new Counter()).add(time, next()));

/** Stretches that do not overlap, in order. Each has a reference, which is usually a slice's index. */
class Lane {
  start = [];
  end = [];
  refs = [];
  /** The total length of the stretches before each one. */
  before = [];
  total = 0;

  add(start, end, ref) {
    this.start.push(start);
    this.end.push(end);
    this.refs.push(ref);
    this.before.push(this.total);
    this.total += end - start;
  }

  /** The index of the first stretch that ends after a time. */
  firstAfter(time) {
    return countUpTo(this.end, time);
  }

  /** How much of the time up to a moment is covered. */
  coveredBy(time) {
    const i = this.firstAfter(time);
    return i === this.end.length ? this.total : this.before[i] + Math.max(0, time - this.start[i]);
  }
}

/** The collector's pauses. Each refers to the collector's name. */
const pauses = new Lane();
readRows('pauses', (i, time, next) => {
  const began = next();
  const end = began + next();
  const start = Math.max(began, pauses.end.at(-1) ?? 0);
  pauses.add(start, Math.max(start, end), about.strings[next()]);
});

/** Sorts slices into lanes by a key; a negative key leaves the slice out. */
function lanesBy(keyOf) {
  const lanes = new Map();
  for (let i = 0; i < slices.count; i++) {
    const key = keyOf(i);
    if (key < 0) continue;
    if (!lanes.has(key)) lanes.set(key, new Lane());
    lanes.get(key).add(slices.start[i], slices.end[i], i);
  }
  return lanes;
}

/** Packs the slices that ran or called without a P into a few lanes, and counts those that do not fit. */
function lanesWithoutP(most) {
  const ends = [];
  let omitted = 0;
  const lanes = lanesBy(i => {
    if (slices.p[i] >= 0 || slices.state[i] === BLOCKED) return -1;
    let row = 0;
    while (row < most && ends[row] > slices.start[i]) row++;
    if (row === most) {
      omitted++;
      return -1;
    }
    ends[row] = slices.end[i];
    return row;
  });
  return {lanes: [...lanes.values()], omitted};
}

/** The indexes of one G's slices, in order. */
const slicesOf = (() => {
  const offsets = new Int32Array(routines.length + 1);
  for (const g of slices.g) offsets[g + 1]++;
  for (let g = 0; g < routines.length; g++) offsets[g + 1] += offsets[g];
  const filled = offsets.slice();
  const order = new Int32Array(slices.count);
  slices.g.forEach((g, i) => order[filled[g]++] = i);
  return g => order.subarray(offsets[g], offsets[g + 1]);
})();

/** The slice in which the G that woke slice i did so, or -1. */
function wakingSlice(i) {
  if (slices.waker[i] < 0) return -1;
  const candidates = slicesOf(slices.waker[i]);
  const found = candidates[d3.bisector((k, time) => slices.end[k] - time).left(candidates, slices.ready[i])];
  return found !== undefined && slices.start[found] <= slices.ready[i] ? found : -1;
}

/** One G's whole life: a lane for each of its states. */
function lifeOf(g) {
  const life = STATES.map(() => new Lane());
  const add = (state, start, end, ref) => end > start && life[state].add(start, end, ref);
  let last = -1;
  const addWaits = (readyAt, until, ref) => {
    add(BLOCKED, last < 0 ? Math.max(g.born, about.from) : slices.end[last], readyAt, last);
    add(RUNNABLE, readyAt, until, ref);
  };
  for (const i of slicesOf(g.index)) {
    addWaits(slices.ready[i], slices.start[i], i);
    add(slices.state[i], slices.start[i], slices.end[i], i);
    last = i;
  }
  if (g.since <= about.to && (g.state === RUNNABLE || g.state === BLOCKED)) {
    addWaits(g.state === RUNNABLE ? g.since : about.to, about.to, -1);
  }
  return life;
}

/** The longest slice of a G, or -1 if it has none. */
function longestSliceOf(g) {
  return d3.greatest(slicesOf(g.index), i => slices.end[i] - slices.start[i]) ?? -1;
}

function titleOf(g) {
  return `G${g.id} ${g.name}`.trim();
}

/** As the summary prints it: rounded down, with a decimal below 100. */
function duration(nanos) {
  const unit = Math.min(3, Math.floor((String(Math.floor(nanos)).length - 1) / 3));
  const value = nanos / 1000 ** unit;
  const digits = unit === 0 || value >= 100 ? Math.floor(value) : (Math.floor(value * 10) / 10).toFixed(1);
  return `${digits} ${['ns', '\u00b5s', 'ms', 's'][unit]}`;
}

/** A moment, with enough digits to tell it from one that is a step away. */
function moment(nanos, step) {
  const [scale, unit] = about.to >= 1e9 ? [1e9, 's'] : [1e6, 'ms'];
  const decimals = Math.max(0, Math.ceil(Math.log10(scale / Math.max(step, 1)) - 1e-9));
  return `${(nanos / scale).toFixed(decimals)} ${unit}`;
}
