// What the reader points at, with the mouse or with the keys, and the tooltip that describes it.
'use strict';

const TIP_MARGIN = 6;

class Cursor {
  /** Where the mouse is in the window, while it is over the canvas and was used last. */
  pointer = null;
  /** The row that the keys are in, and the place in its lane. */
  row = null;
  at = 0;

  constructor(timeline, onSelect) {
    this.timeline = timeline;
    const keys = {
      ArrowLeft: () => this.moveTo(this.row, this.at - 1),
      ArrowRight: () => this.moveTo(this.row, this.at + 1),
      ArrowUp: () => this.changeLane(-1),
      ArrowDown: () => this.changeLane(1),
      Home: () => this.moveTo(this.row, 0),
      End: () => this.moveTo(this.row, Infinity),
      Enter: () => onSelect(describeSlice(this.row.lane.refs[this.at]).g),
    };
    d3.select(timeline.canvas)
      // Unlike mousemove, this goes on while the timeline is dragged.
      .on('pointermove.cursor', event => this.pointAt([event.clientX, event.clientY]))
      .on('pointerleave.cursor', () => this.pointAt(null))
      .on('pointerdown.cursor blur.cursor', () => this.leaveSlice())
      .on('keydown.cursor', event => {
        if (event.key === 'Escape') this.leaveSlice();
        if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        if (this.row) keys[event.key](); else this.enter();
      });
    addEventListener('scroll', () => this.showTip());
  }

  pointAt(pointer) {
    this.pointer = pointer;
    this.showTip();
  }

  leaveSlice() {
    this.row = null;
    this.timeline.invalidate();
  }

  lanes() {
    this.timeline.layOut();
    return this.timeline.rows.filter(row => row.lane?.end.length);
  }

  /** Begins at the first slice in view. */
  enter() {
    const [from, to] = this.timeline.view;
    const rows = this.lanes();
    const row = rows.find(({lane}) => lane.start[lane.firstAfter(from)] < to) ?? rows[0];
    if (row) this.moveTo(row, row.lane.firstAfter(from));
  }

  changeLane(step) {
    const rows = this.lanes();
    const row = rows[rows.indexOf(this.row) + step];
    const time = Math.max(this.row.lane.start[this.at], this.timeline.view[0]);
    if (row) this.moveTo(row, row.lane.firstAfter(time));
  }

  moveTo(row, at) {
    const {lane} = row;
    this.row = row;
    this.at = Math.max(0, Math.min(at, lane.end.length - 1));
    this.pointer = null;
    const [from, to] = this.timeline.view;
    const [start, end] = [lane.start[this.at], lane.end[this.at]];
    if (end <= from || start >= to) this.timeline.panBy((start - from) / (to - from) - 0.4);
    const top = this.timeline.canvas.getBoundingClientRect().top;
    scrollBy(0, Math.min(0, top + row.top) + Math.max(0, top + row.bottom - innerHeight));
    d3.select('#spoken').text(describeSlice(lane.refs[this.at]).lines.join('. '));
    this.timeline.invalidate();
  }

  /** Called with every frame, since what is under a pointer that has not moved may have changed. */
  draw(paint) {
    if (this.row) {
      const {lane, bottom} = this.row;
      paint.outline(lane.start[this.at], lane.end[this.at], bottom - SLICES_HEIGHT - 1, SLICES_HEIGHT);
    }
    this.showTip();
  }

  /** The lines to show, and the point in the window that they are about. */
  subject() {
    const {canvas, painter} = this.timeline;
    const box = canvas.getBoundingClientRect();
    if (this.pointer) {
      const [x, y] = this.pointer;
      const inside = x < box.right && y >= box.top && y < box.bottom;
      return {x, y, lines: inside && this.timeline.hit(x - box.left, y - box.top)?.lines};
    }
    if (!this.row || !painter) return {};
    const {lane, bottom} = this.row;
    const y = box.top + bottom - SLICES_HEIGHT / 2;
    const inView = lane.end[this.at] >= painter.from && lane.start[this.at] <= painter.to && y > 0 && y < innerHeight;
    const x = box.left + Math.max(painter.left, painter.pixel(lane.start[this.at]));
    return {x, y, lines: inView && describeSlice(lane.refs[this.at]).lines};
  }

  showTip() {
    const {x, y, lines} = this.subject();
    const tip = d3.select('#tooltip').property('hidden', !lines);
    if (!lines) return;
    tip.selectAll('div').data(lines).join('div').text(line => line);
    const {offsetWidth: width, offsetHeight: height} = tip.node();
    const {clientWidth, clientHeight} = document.documentElement;
    const left = Math.min(x + 14, clientWidth - width - TIP_MARGIN);
    const top = y + 16 + height + TIP_MARGIN <= clientHeight ? y + 16 : y - 16 - height;
    tip.style('left', `${Math.max(0, left)}px`).style('top', `${Math.max(0, top)}px`);
  }
}
