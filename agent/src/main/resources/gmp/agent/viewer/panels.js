// Everything round the timeline. Names come from the program, so they are only ever set as text.
'use strict';

const MOST_ROWS = 300;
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

const timeline = new Timeline(select);
const order = {key: 'running', rising: false};

function addSwatch(parent, gOf) {
  parent.append('span').attr('class', 'swatch').style('background', datum => colourOf(gOf(datum).index));
}

function select(g) {
  timeline.select(g);
  d3.selectAll('#table tbody tr').attr('aria-selected', each => each === g);
  const panel = d3.select('#selection').property('hidden', !g).text('');
  if (!g) return;
  const heading = panel.append('h3');
  addSwatch(heading, () => g);
  heading.append('span').attr('class', 'name').text(titleOf(g));
  const creator = routines.find(each => each.id === g.creator);
  heading.append('span').attr('class', 'soft')
    .text(`created at ${moment(g.born, about.duration / 1000)}${creator ? ' by ' + titleOf(creator) : ''}`);
  const figures = [
    ...FIGURES.map(({key, label, format}) => ({key, label, value: g[key], text: format(g[key])})),
    ...g.blockedFor.map(([reason, nanos]) => ({key: reason, label: `Blocked in ${reason}`, value: nanos, text: duration(nanos)})),
  ];
  const items = panel.append('dl').selectAll('div').data(figures).join('div');
  items.append('dt').text(figure => figure.label);
  items.append('dd').attr('data-key', figure => figure.key).attr('data-value', figure => figure.value).text(figure => figure.text);
}

function showHeader() {
  document.title = `${about.title} \u2013 gmp trace`;
  d3.select('#title').text(about.title);
  d3.select('#overview').selectAll('div').data(about.overview).join('div').text(line => line);
  d3.select('#caveats').selectAll('p').data(about.caveats).join('p').text(line => line);
}

function showFindings() {
  const cards = d3.select('#findings').selectAll('div').data(about.findings).join('div').attr('class', 'card');
  cards.append('h2').text(section => section.title);
  cards.filter(section => !section.items.length).append('div').attr('class', 'soft').text(section => section.none);
  const items = cards.append('ol').selectAll('li').data(section => section.items).join('li');
  const buttons = items.append('button').attr('title', 'Show the longest stretch on the timeline').on('click', (event, item) => {
    select(routines[item.g]);
    const margin = (item.to - item.from) / 2;
    timeline.show(item.from - margin, item.to + margin);
    timeline.canvas.scrollIntoView({block: 'nearest'});
  });
  const heads = buttons.append('span').attr('class', 'head');
  addSwatch(heads, item => routines[item.g]);
  heads.append('span').attr('class', 'name').text(item => titleOf(routines[item.g]));
  heads.append('b').text(item => duration(item.nanos));
  buttons.append('span').attr('class', 'soft').text(item => item.detail.replace(/(\d) us\b/g, '$1 \u00b5s'));
  const sites = items.filter(item => item.code).append('details');
  sites.append('summary').append('code').text(item => item.code.replace(/^([a-z_]\w*\.)+(?=[A-Z])/, ''));
  sites.append('pre').text(item => item.stack);
}

function showLegend() {
  const used = new Set(marks.map(mark => mark.kind));
  const entries = [
    ...about.marks.map((label, kind) => [label, paint => paint.mark(kind, 8, 6)]).filter((entry, kind) => used.has(kind)),
    ['wake-up (zoom in)', paint => paint.arrow(paint.theme.soft, 0, 10, 16, 2)],
    ...STATES.map(state => [state, paint => paint.box(paint.theme[state], 0, 3, 16, 6)]),
  ];
  const spans = d3.select('#legend').selectAll('span').data(entries).join('span');
  spans.append('canvas').each(function ([, draw]) {
    draw(new Painter(sizeCanvas(this, 16, 12), d3.scaleLinear(), timeline.theme));
  });
  spans.append('span').text(([label]) => label);
}

function showTable() {
  const wanted = d3.select('#filter').property('value').trim().toLowerCase();
  const matching = wanted ? routines.filter(g => titleOf(g).toLowerCase().includes(wanted)) : routines;
  const compare = order.key === 'name' ? new Intl.Collator(undefined, {numeric: true}).compare : (a, b) => a - b;
  const sign = order.rising ? 1 : -1;
  const shown = matching.slice().sort((a, b) => sign * compare(a[order.key], b[order.key])).slice(0, MOST_ROWS);
  d3.select('#shown').text(`${count(shown.length)} of ${count(routines.length)} shown`);
  d3.selectAll('#table th[data-key]')
    .attr('aria-sort', column => column.key !== order.key ? null : order.rising ? 'ascending' : 'descending');
  const rows = d3.select('#table tbody').text('').selectAll('tr').data(shown).join('tr')
    .attr('tabindex', 0).attr('aria-selected', g => g === timeline.selected)
    .on('click keydown', (event, g) => (event.type === 'click' || event.key === 'Enter') && select(g));
  const ids = rows.append('td');
  addSwatch(ids, g => g);
  ids.append('span').text(g => g.id);
  rows.append('td').attr('class', 'name').text(g => g.name);
  for (const {key, format} of FIGURES) rows.append('td').text(g => format(g[key]));
  const shares = rows.append('td').append('div').attr('class', 'shares');
  for (const state of ['running', 'runnable', 'syscall', 'blocked']) {
    shares.append('span').style('background', `var(--${state})`).style('flex-grow', g => g[state]);
  }
}

function connectTable() {
  const header = d3.select('#table thead tr');
  header.selectAll('th').data(COLUMNS).join('th').attr('data-key', column => column.key)
    .append('button').text(column => column.label).on('click', (event, column) => {
      order.rising = order.key === column.key ? !order.rising : Boolean(column.rising);
      order.key = column.key;
      showTable();
    });
  header.append('th').attr('class', 'soft').text('Share of its life');
  d3.select('#filter').on('input', showTable);
}

function connectTimeline() {
  for (const key of ['p', 'm']) {
    d3.select(`#by-${key}`).on('click', event => {
      d3.selectAll('#by-p, #by-m').attr('aria-pressed', (datum, i, buttons) => buttons[i] === event.target);
      timeline.groupBy(key);
    });
  }
  const keys = {
    w: () => timeline.zoomBy(1.5), s: () => timeline.zoomBy(1 / 1.5),
    a: () => timeline.panBy(-0.2), d: () => timeline.panBy(0.2), Escape: () => select(null),
  };
  d3.select('#zoom-in').on('click', () => timeline.zoomBy(3));
  d3.select('#zoom-out').on('click', () => timeline.zoomBy(1 / 3));
  d3.select('#zoom-all').on('click', () => timeline.show(...timeline.whole.domain()));
  d3.select(document).on('keydown', event => {
    if (event.target.id !== 'filter' && !event.ctrlKey && !event.metaKey && !event.altKey) keys[event.key]?.();
  });
}

showHeader();
showFindings();
showLegend();
connectTable();
showTable();
connectTimeline();
