// The timeline: its rows, zooming, and what is under the pointer.
'use strict';

const GUTTER = 128;
const AXIS_HEIGHT = 22;
const MARKS_HEIGHT = 12;
const SLICES_HEIGHT = 24;
const MOST_LANES = 64;
const MOST_LANES_WITHOUT_P = 3;
const MOST_ARROWS = 120;
const SHORTEST_ARROW = 8;
const NARROWEST_VIEW = 500;

function markLists(list) {
  return [...d3.group(list, mark => mark.kind).values()];
}

class Timeline {
  canvas = document.getElementById('canvas');
  theme = readTheme();
  views = {};
  key = 'p';
  selected = null;
  view = [about.from, Math.max(about.to, about.from + NARROWEST_VIEW)];
  whole = d3.scaleLinear().domain(this.view);
  worldMarks = markLists(marks.filter(mark => mark.p < 0 && mark.m < 0));

  /** onSelect(g) hears of a click, with null for one on nothing. */
  constructor(onSelect) {
    this.cursor = new Cursor(this, onSelect);
    this.zoom = d3.zoom()
      .scaleExtent([1, (this.view[1] - this.view[0]) / NARROWEST_VIEW])
      .on('zoom', event => {
        this.view = event.transform.rescaleX(this.whole).domain();
        this.invalidate();
      });
    this.target = d3.select(this.canvas).call(this.zoom)
      .on('click', event => onSelect(this.hit(...d3.pointer(event))?.g ?? null));
    this.resize();
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
      this.theme = readTheme();
      this.invalidate();
    });
  }

  resize() {
    const width = Math.max(this.canvas.clientWidth, GUTTER + 50);
    if (width === this.width) return;
    this.width = width;
    this.whole.range([GUTTER, width]);
    const extent = [[GUTTER, 0], [width, 1]];
    this.zoom.extent(extent).translateExtent(extent);
    this.show(...this.view);
  }

  /** Zooms to a stretch of time, as nearly as the trace allows. */
  show(from, to) {
    const k = Math.max(1, (this.width - GUTTER) / (this.whole(Math.max(to, from + NARROWEST_VIEW)) - this.whole(from)));
    const wanted = d3.zoomIdentity.translate(GUTTER - k * this.whole(from), 0).scale(k);
    const extent = this.zoom.translateExtent();
    this.target.call(this.zoom.transform, this.zoom.constrain()(wanted, extent, extent));
  }

  zoomBy(factor) {
    this.target.call(this.zoom.scaleBy, factor);
  }

  panBy(share) {
    const shift = share * (this.view[1] - this.view[0]);
    this.show(this.view[0] + shift, this.view[1] + shift);
  }

  /** Brings one of a G's slices into view, unless one that can be seen is there already. */
  reveal(g) {
    const [from, to] = this.view;
    const least = 3 * (to - from) / (this.width - GUTTER);
    if (slicesOf(g.index).some(i => Math.min(to, slices.end[i]) - Math.max(from, slices.start[i]) >= least)) return;
    const i = longestSliceOf(g);
    if (i < 0) this.show(...this.whole.domain());
    else this.showStretch(slices.start[i], slices.end[i]);
  }

  /** Zooms to a stretch and half as much again on each side. */
  showStretch(from, to) {
    const margin = (to - from) / 2;
    this.show(from - margin, to + margin);
  }

  /** Lanes by 'p' or by 'm'. */
  groupBy(key) {
    this.key = key;
    this.cursor.leaveSlice();
    this.invalidate();
  }

  select(g) {
    this.selected = g;
    this.life = g && lifeOf(g);
    this.invalidate();
  }

  invalidate() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  laneRows(key) {
    const lanes = lanesBy(i => slices[key][i]);
    for (let p = 0; key === 'p' && p < about.procs; p++) lanes.set(p, lanes.get(p) ?? new Lane());
    const marksByLane = d3.group(marks, mark => mark[key]);
    const busiest = d3.sort(lanes.keys(), id => -lanes.get(id).total).slice(0, MOST_LANES);
    const rows = d3.sort(busiest).flatMap(id => {
      const label = key.toUpperCase() + id;
      const row = {id, label, lane: lanes.get(id), marks: markLists(marksByLane.get(id) ?? []), height: MARKS_HEIGHT + SLICES_HEIGHT + 1};
      return key === 'm' ? [row] : [row, {label: 'queue', counter: LOCAL_QUEUE + id, colour: 'blocked', height: 17}];
    });
    if (lanes.size > MOST_LANES) rows.push({note: `The busiest ${MOST_LANES} lanes of ${lanes.size} are shown.`, height: 20});
    if (key === 'p') {
      const {lanes: adrift, omitted} = lanesWithoutP(MOST_LANES_WITHOUT_P);
      rows.push(...adrift.map((lane, i) => ({label: i ? '' : 'no P', lane, height: SLICES_HEIGHT + 3})));
      if (omitted) rows.push({note: `More slices without a P are in the lanes by M: ${omitted}.`, height: 20});
    }
    return rows;
  }

  layOut() {
    this.rows = [
      ...(pauses.end.length ? [{label: 'GC pauses', pauses, height: 16}] : []),
      {label: 'runnable', counter: RUNNABLE_GS, colour: 'runnable', height: 30},
      {label: 'global queue', counter: GLOBAL_QUEUE, colour: 'blocked', height: 20},
      {label: 'in syscalls', counter: IN_SYSCALLS, colour: 'syscall', height: 20},
      ...(this.views[this.key] ??= this.laneRows(this.key)),
      // This row is always there, so that selecting a G moves nothing.
      {label: this.selected ? titleOf(this.selected) : '', life: this.life, height: SLICES_HEIGHT + 11},
    ];
    return this.rows.reduce((top, row) => row.bottom = (row.top = top) + row.height, AXIS_HEIGHT);
  }

  draw() {
    const height = this.layOut();
    const context = sizeCanvas(this.canvas, this.width, height);
    const theme = this.theme;
    const paint = this.painter = new Painter(context, this.whole.copy().domain(this.view), theme);
    for (const row of this.rows) {
      if (row.lane) paint.box(theme.lane, GUTTER, row.bottom - SLICES_HEIGHT - 1, this.width, SLICES_HEIGHT);
    }
    paint.axis(height);
    this.rows.forEach(row => this.drawRow(paint, row));
    if (this.rows[0].pauses) paint.pauses(this.rows[0].top + 3, this.rows[0].height - 4, height);
    paint.marks(this.worldMarks, AXIS_HEIGHT - 3);
    context.save();
    context.beginPath();
    context.rect(GUTTER, 0, this.width, height);
    context.clip();
    this.drawArrows(paint);
    context.restore();
    this.cursor.draw(paint);
    const [from, to] = this.view;
    d3.select('#range').attr('data-from', from).attr('data-to', to)
      .text(`${duration(to - from)} from ${moment(from, (to - from) / 100)}`);
  }

  drawRow(paint, row) {
    const theme = this.theme;
    const top = row.bottom - SLICES_HEIGHT - 1;
    if (row.note) {
      paint.text(theme.soft, row.note, GUTTER, row.bottom - 9);
    } else if (row.pauses) {
      paint.text(theme.soft, row.label, 0, row.bottom - 7);
    } else if (row.counter !== undefined) {
      const peak = paint.counter(counters[row.counter], theme[row.colour], row.top + 3, row.height - 4);
      paint.box(theme.line, GUTTER, row.bottom - 1, this.width, 1);
      paint.text(theme.soft, peak ? `${row.label} \u2264 ${peak}` : row.label, 0, row.bottom - 8, GUTTER - 6);
    } else {
      if (row.life) paint.life(this.selected, row.life, top, SLICES_HEIGHT);
      if (row.lane) paint.slices(row.lane, top, SLICES_HEIGHT, this.selected);
      if (row.marks) paint.marks(row.marks, row.top + MARKS_HEIGHT / 2 + 1);
      paint.context.font = `600 ${FONT}`;
      paint.text(theme.ink, row.label, 0, top + SLICES_HEIGHT / 2, GUTTER - 6);
      paint.context.font = FONT;
    }
  }

  /** Every wake-up in view if they are few enough to read; else the selected G's, if those are. */
  drawArrows(paint) {
    const inView = lanes => {
      const ranges = lanes.map(lane => [lane, lane.firstAfter(paint.from), countUpTo(lane.start, paint.to)]);
      return d3.sum(ranges, ([, first, end]) => end - first) > MOST_ARROWS
        ? null : ranges.flatMap(([lane, first, end]) => lane.refs.slice(first, end));
    };
    const rows = this.rows.filter(row => row.lane);
    const middle = i => {
      const row = rows.find(each => each.id === slices[this.key][i])
        ?? rows.find(each => each.lane.refs[each.lane.firstAfter(slices.start[i])] === i);
      return row && row.bottom - SLICES_HEIGHT / 2 - 1;
    };
    const woken = inView(rows.map(row => row.lane)) ?? (this.selected && inView([this.life[RUNNING]])) ?? [];
    for (const i of woken) {
      const source = wakingSlice(i);
      const [y0, y1] = [source >= 0 && middle(source), middle(i)];
      const ours = this.selected && [slices.g[i], slices.waker[i]].includes(this.selected.index);
      const [x0, x1] = [Math.max(paint.pixel(slices.ready[i]), -1e4), paint.pixel(slices.start[i])];
      if (y0 && y1 && Math.hypot(x1 - x0, y1 - y0) >= SHORTEST_ARROW) {
        paint.arrow(ours ? this.theme.ink : this.theme.soft, x0, y0, x1, y1);
      }
    }
  }

  /** What is at a point: lines that describe it, and its G if it has one. */
  hit(x, y) {
    if (!this.painter || x < GUTTER) return null;
    const row = this.rows.find(each => y >= each.top && y < each.bottom);
    const time = this.painter.time(x);
    const near = pixels => pixels * this.painter.perPixel;
    if (row?.counter !== undefined) {
      return {lines: [`${row.label}: ${counters[row.counter]?.peakBetween(time, time + near(1)) ?? 0}`]};
    }
    if (!row || (row.marks && y < row.top + MARKS_HEIGHT)) {
      const lines = (row?.marks ?? this.worldMarks).map(list => list[firstMark(list, time - near(5))])
        .filter(mark => mark?.time <= time + near(5))
        .map(mark => `${about.marks[mark.kind]}${mark.detail && ': ' + mark.detail}, at ${moment(mark.time, near(1))}`);
      return lines.length ? {lines} : null;
    }
    const find = lane => {
      const exact = lane.firstAfter(time);
      const i = lane.start[exact] <= time ? exact : lane.firstAfter(time - near(2));
      return lane.start[i] <= time + near(2) ? i : -1;
    };
    if (row.pauses) {
      const i = find(pauses);
      return i < 0 ? null : {lines: [`${pauses.refs[i]}: paused for ${duration(pauses.end[i] - pauses.start[i])}`]};
    }
    if (row.lane) {
      const i = find(row.lane);
      return i < 0 ? null : describeSlice(row.lane.refs[i]);
    }
    for (const [state, lane] of (row.life ?? []).entries()) {
      const i = find(lane);
      if (i >= 0) return {g: this.selected, lines: [`${stateText(this.selected, state, lane.refs[i])} for ${duration(lane.end[i] - lane.start[i])}`]};
    }
    return null;
  }
}

function describeSlice(i) {
  const g = routines[slices.g[i]];
  const place = `${slices.p[i] < 0 ? 'without a P' : 'on P' + slices.p[i]}, M${slices.m[i]}`;
  const lines = [titleOf(g), `${stateText(g, slices.state[i], i)} for ${duration(slices.end[i] - slices.start[i])} ${place}`];
  if (slices.ready[i] < slices.start[i]) lines.push(`after ${duration(slices.start[i] - slices.ready[i])} runnable`);
  if (slices.waker[i] >= 0) lines.push(`woken by ${titleOf(routines[slices.waker[i]])}`);
  return {g, lines: slices.state[i] === BLOCKED ? lines : [...lines, `then: ${about.strings[slices.ending[i]]}`]};
}
