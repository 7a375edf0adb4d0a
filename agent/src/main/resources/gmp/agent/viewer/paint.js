// Draws on a canvas. The work for a frame depends on its width, not on the number of slices in view.
'use strict';

const FONT = '11px system-ui, sans-serif';

/** Neighbouring Gs get hues far apart. */
const HUES = d3.range(36).map(i => d3.hcl((250 + i * 137.5) % 360, 48, 70 + (i % 3) * 5).formatHex());
const colourOf = index => HUES[index % HUES.length];

function readTheme() {
  const style = getComputedStyle(document.documentElement);
  const names = ['card', 'ink', 'soft', 'line', 'lane', 'accent', 'alarm', ...STATES];
  return Object.fromEntries(names.map(name => [name, style.getPropertyValue(`--${name}`).trim()]));
}

/** A shape and a colour for each Timeline.Mark. */
const MARK_STYLES = [
  [d3.symbolCircle, 'accent'], [d3.symbolTriangle, 'runnable'], [d3.symbolTriangle, 'alarm'],
  [d3.symbolDiamond2, 'syscall'], [d3.symbolSquare, 'alarm'], [d3.symbolCross, 'ink'], [d3.symbolCross, 'soft'],
].map(([shape, colour]) => ({path: new Path2D(d3.symbol(shape, shape === d3.symbolSquare ? 40 : 30)()), colour}));

const segmenter = new Intl.Segmenter();
const graphemesOf = (() => {
  const known = new Map();
  return text => {
    if (!known.has(text)) known.set(text, Array.from(segmenter.segment(text), part => part.segment));
    return known.get(text);
  };
})();

/** As much of the text as fits, cut only between what a reader takes for characters. */
function fit(context, text, room) {
  const width = context.measureText(text).width;
  if (width <= room) return text;
  const graphemes = graphemesOf(text);
  for (let kept = Math.floor(graphemes.length * room / width); ; kept--) {
    const fitted = graphemes.slice(0, Math.max(0, kept)).join('') + '\u2026';
    if (kept <= 0 || context.measureText(fitted).width <= room) return fitted;
  }
}

/** One frame: a context, and the scale from time to pixels. */
class Painter {
  constructor(context, x, theme) {
    Object.assign(this, {context, x, theme});
    [this.from, this.to] = x.domain();
    [this.left, this.right] = x.range();
    this.perPixel = (this.to - this.from) / (this.right - this.left);
    context.font = FONT;
    context.textBaseline = 'middle';
  }

  pixel(time) {
    return this.left + (time - this.from) / this.perPixel;
  }

  time(pixel) {
    return this.from + (pixel - this.left) * this.perPixel;
  }

  box(colour, x, y, width, height) {
    this.context.fillStyle = colour;
    this.context.fillRect(x, y, width, height);
  }

  /** Writes as much of the text as fits. */
  text(colour, text, x, y, room = Infinity) {
    this.context.fillStyle = colour;
    this.context.fillText(fit(this.context, text, room), x, y);
  }

  axis(height) {
    const count = (this.right - this.left) / 130;
    const step = d3.tickStep(this.from, this.to, count);
    for (const tick of this.x.ticks(count)) {
      const at = Math.round(this.pixel(tick));
      this.box(this.theme.line, at, 4, 1, height - 4);
      if (at < this.right - 50) this.text(this.theme.soft, moment(tick, step), at + 4, 10);
    }
  }

  /**
   * Calls wide(ref, x, width) for each stretch of a pixel or more. For a pixel that holds smaller
   * ones, calls narrow(ref, x, share) with the first of them and the share of the pixel they cover.
   */
  walk(lane, wide, narrow) {
    for (let i = lane.firstAfter(this.from); i < lane.end.length && lane.start[i] < this.to; ) {
      const x0 = Math.max(this.left, this.pixel(lane.start[i]));
      const x1 = Math.min(this.right, this.pixel(lane.end[i]));
      if (x1 - x0 >= 1) {
        wide(lane.refs[i++], x0, x1 - x0);
        continue;
      }
      const column = Math.floor(x0);
      const until = this.time(column + 1);
      narrow(lane.refs[i], column, (lane.coveredBy(until) - lane.coveredBy(this.time(column))) / this.perPixel);
      i = Math.max(i + 1, lane.firstAfter(until));
    }
  }

  slices(lane, top, height, selected) {
    const context = this.context;
    const fade = i => context.globalAlpha = selected && slices.g[i] !== selected.index ? 0.45 : 1;
    this.walk(lane, (i, x, width) => {
      fade(i);
      this.box(colourOf(slices.g[i]), x, top, width > 4 ? width - 1 : width, height);
      if (slices.state[i] === BLOCKED) this.box(this.theme.blocked, x, top + height - 5, width, 5);
      if (slices.state[i] === SYSCALL) this.box(this.theme.syscall, x, top + height - 5, width, 5);
      context.globalAlpha = 1;
      if (width > 34) this.text('#10151f', titleOf(routines[slices.g[i]]), x + 4, top + height / 2 - 1, width - 8);
    }, (i, x, share) => {
      fade(i);
      const filled = Math.max(4, height * share);
      this.box(colourOf(slices.g[i]), x, top + height - filled, 1, filled);
    });
    context.globalAlpha = 1;
  }

  /** A bar for each pause, and its shadow on the rows below. */
  pauses(top, height, bottom) {
    const bar = (name, x, width) => {
      this.box(this.theme.alarm, x, top, Math.max(1, width), height);
      this.context.globalAlpha = 0.15 * Math.min(1, width);
      this.box(this.theme.alarm, x, top + height, Math.max(1, width), bottom - top - height);
      this.context.globalAlpha = 1;
    };
    this.walk(pauses, bar, bar);
  }

  outline(from, to, top, height) {
    const [x0, x1] = [Math.max(this.left, this.pixel(from)), Math.min(this.right, this.pixel(to))];
    if (x1 < x0) return;
    this.context.save();
    this.context.strokeStyle = this.theme.ink;
    this.context.lineWidth = 2;
    this.context.strokeRect(x0 - 1, top - 1, x1 - x0 + 2, height + 2);
    this.context.restore();
  }

  life(g, life, top, height) {
    for (const state of [BLOCKED, RUNNABLE, SYSCALL, RUNNING]) {
      const colour = this.theme[STATES[state]];
      this.walk(life[state], (i, x, width) => {
        this.box(colour, x, top, width, height);
        if (width > 56) this.text(state === BLOCKED ? this.theme.ink : '#fff', stateText(g, state, i), x + 4, top + height / 2, width - 8);
      }, (i, x, share) => {
        const filled = state === BLOCKED ? height : Math.max(4, height * share);
        this.box(colour, x, top + height - filled, 1, filled);
      });
    }
  }

  /** Each pixel shows the peak within it, on a scale whose top is the peak in view. Returns that. */
  counter(counter, colour, top, height) {
    const peak = counter ? counter.peakBetween(this.from, this.to) : 0;
    // A run of pixels of one height is one box.
    for (let x = this.left, since = x, level = 0; peak > 0 && x <= this.right; x++) {
      const value = x < this.right ? counter.peakBetween(this.time(x), this.time(x + 1)) : 0;
      const filled = value && Math.ceil(height * value / peak);
      if (filled === level) continue;
      if (level) this.box(colour, since, top + height - level, x - since, level);
      since = x;
      level = filled;
    }
    return peak;
  }

  mark(kind, x, y) {
    const {path, colour} = MARK_STYLES[kind];
    this.context.save();
    this.context.translate(x, y);
    this.context.rotate(Math.PI);
    this.context.fillStyle = this.theme[colour];
    this.context.fill(path);
    this.context.restore();
  }

  /** Draws lists of marks, one list a kind, leaving out those that would hide one another. */
  marks(lists, y) {
    for (const list of lists) {
      for (let i = firstMark(list, this.from); i < list.length && list[i].time <= this.to; ) {
        this.mark(list[i].kind, this.pixel(list[i].time), y);
        i = Math.max(i + 1, firstMark(list, list[i].time + 8 * this.perPixel));
      }
    }
  }

  arrow(colour, x0, y0, x1, y1) {
    const context = this.context;
    const bend = y0 === y1 ? -Math.min(18, 6 + (x1 - x0) / 4) : 0;
    const [cx, cy] = [(x0 + x1) / 2, (y0 + y1) / 2 + bend];
    const angle = Math.atan2(y1 - cy, x1 - cx);
    context.strokeStyle = context.fillStyle = colour;
    context.beginPath();
    context.moveTo(x0, y0);
    context.quadraticCurveTo(cx, cy, x1, y1);
    context.stroke();
    context.beginPath();
    context.moveTo(x1, y1);
    for (const side of [-0.4, 0.4]) context.lineTo(x1 - 7 * Math.cos(angle + side), y1 - 7 * Math.sin(angle + side));
    context.fill();
  }
}

const firstMark = d3.bisector((mark, time) => mark.time - time).left;

/** A wait's reason is how the slice before it ended. A G with no slice has had just the one wait. */
function stateText(g, state, slice) {
  if (state !== BLOCKED) return STATES[state];
  if (slice >= 0) return about.strings[slices.ending[slice]];
  return g.runs === 0 && g.reason || STATES[state];
}

/** Sizes a canvas for the screen's density, and gives its cleared context. */
function sizeCanvas(canvas, width, height) {
  const ratio = window.devicePixelRatio;
  if (canvas.width !== Math.round(width * ratio) || canvas.height !== Math.round(height * ratio)) {
    canvas.width = Math.round(width * ratio);
    canvas.height = Math.round(height * ratio);
    canvas.style.height = `${height}px`;
  }
  const context = canvas.getContext('2d');
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}
