// The table of goroutines. Names come from the program, so they are only ever set as text.
'use strict';

/** Rows are added this many at a time, as the reader comes to the end of them. */
const ROWS_AT_ONCE = 300;

const count = d3.format(',');
const timeOrBlank = nanos => nanos ? duration(nanos) : '\u2013';

const FIGURES = [
  {key: 'running', label: 'Running', format: timeOrBlank},
  {key: 'runnable', label: 'Runnable', format: timeOrBlank},
  {key: 'syscall', label: 'In system calls', format: timeOrBlank},
  {key: 'blocked', label: 'Blocked', format: timeOrBlank},
  {key: 'pinned', label: 'Pinned', format: timeOrBlank},
  {key: 'longestWait', label: 'Longest wait for a P', format: timeOrBlank},
  {key: 'runs', label: 'Runs', format: count},
  {key: 'preemptions', label: 'Preemptions', format: count},
];
const COLUMNS = [{key: 'id', label: 'G', rising: true}, {key: 'name', label: 'Thread', rising: true}, ...FIGURES];

function addSwatch(parent, gOf) {
  parent.append('span').attr('class', 'swatch').style('background', datum => colourOf(gOf(datum).index));
}

class Table {
  body = d3.select('#table tbody');
  scroller = document.querySelector('.scroll');
  order = {key: 'running', rising: false};
  selected = null;
  matching = [];
  shown = 0;

  /** onSelect(g) hears of a click on a row, or of Enter. */
  constructor(onSelect) {
    this.onSelect = onSelect;
    const header = d3.select('#table thead tr');
    header.selectAll('th').data(COLUMNS).join('th').attr('data-key', column => column.key)
      .append('button').text(column => column.label).on('click', (event, column) => {
        const rising = this.order.key === column.key ? !this.order.rising : Boolean(column.rising);
        this.order = {key: column.key, rising};
        this.fill();
      });
    header.append('th').attr('class', 'soft').text('Share of its life');
    d3.select('#filter').on('input', () => this.fill());
    d3.select('#more').on('click', () => this.addRows());
    this.scroller.addEventListener('scroll', () => {
      const {scrollTop, clientHeight, scrollHeight} = this.scroller;
      if (scrollTop + 2 * clientHeight > scrollHeight) this.addRows();
    });
    this.fill();
  }

  fill() {
    const {key, rising} = this.order;
    this.wanted = d3.select('#filter').property('value').trim().toLowerCase();
    const compare = key === 'name' ? new Intl.Collator(undefined, {numeric: true}).compare : (a, b) => a - b;
    this.matching = routines.filter(g => titleOf(g).toLowerCase().includes(this.wanted))
      .sort((a, b) => (rising ? 1 : -1) * compare(a[key], b[key]));
    d3.selectAll('#table th[data-key]')
      .attr('aria-sort', column => column.key !== key ? null : rising ? 'ascending' : 'descending');
    this.body.text('');
    this.shown = 0;
    this.scroller.scrollTop = 0;
    this.addRows();
  }

  addRows() {
    const next = this.matching.slice(this.shown, this.shown + ROWS_AT_ONCE);
    this.shown += next.length;
    const rows = this.body.selectAll(null).data(next).join('tr')
      .attr('tabindex', 0).attr('aria-selected', g => g === this.selected)
      .on('click', (event, g) => this.onSelect(g))
      .on('keydown', (event, g) => this.press(event, g));
    const ids = rows.append('td');
    addSwatch(ids, g => g);
    ids.append('span').text(g => g.id);
    rows.append('td').attr('class', 'name').attr('title', g => g.name).text(g => g.name);
    for (const {key, format} of FIGURES) rows.append('td').text(g => format(g[key]));
    const shares = rows.append('td').append('div').attr('class', 'shares');
    for (const state of ['running', 'runnable', 'syscall', 'blocked']) {
      shares.append('span').style('background', `var(--${state})`).style('flex-grow', g => g[state]);
    }
    const all = count(routines.length);
    const total = this.wanted ? `${count(this.matching.length)} of ${all} match` : `${all} in all`;
    const partial = this.shown < this.matching.length;
    d3.select('#shown').text(partial ? `${total}; the first ${count(this.shown)} shown, scroll for more` : total);
    d3.select('#more').property('hidden', !partial);
  }

  press(event, g) {
    const row = event.currentTarget;
    const neighbour = {ArrowUp: row.previousElementSibling, ArrowDown: row.nextElementSibling}[event.key];
    if (event.key === 'Enter') this.onSelect(g);
    if (neighbour) {
      event.preventDefault();
      neighbour.focus();
    }
  }

  select(g) {
    this.selected = g;
    this.body.selectAll('tr').attr('aria-selected', each => each === g);
  }

  /** Scrolls the table, and not the page, to a G's row if it has one. */
  reveal(g) {
    const row = this.body.selectAll('tr').filter(each => each === g).node();
    if (row) this.scroller.scrollTop = row.offsetTop - this.scroller.clientHeight / 2;
  }
}
