// Everything round the timeline. Names come from the program, so they are only ever set as text.
'use strict';

const timeline = new Timeline(g => {
  select(g);
  table.reveal(g);
});
const table = new Table(g => {
  select(g);
  timeline.reveal(g);
});

function select(g) {
  timeline.select(g);
  table.select(g);
  const panel = d3.select('#selection').property('hidden', !g).text('');
  if (!g) return;
  const heading = panel.append('h3');
  addSwatch(heading, () => g);
  heading.append('span').attr('class', 'name').attr('title', titleOf(g)).text(titleOf(g));
  const creator = routines.find(each => each.id === g.creator);
  const origin = !g.created ? 'created before the trace began'
    : `created at ${moment(g.born, about.duration / 1000)}${creator ? ' by ' + titleOf(creator) : ''}`;
  heading.append('span').attr('class', 'soft').attr('title', origin).text(origin);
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

/** The timeline may cover only part of the trace, and findings cover all of it. */
function isOutside(item) {
  return item.to > item.from && (item.to <= about.from || item.from >= about.to);
}

function showFinding(item) {
  const g = routines[item.g] ?? null;
  select(g);
  table.reveal(g);
  if (isOutside(item)) return;
  if (item.to > item.from) timeline.showStretch(Math.max(item.from, about.from), Math.min(item.to, about.to));
  timeline.canvas.scrollIntoView({block: 'nearest'});
}

const withoutPackage = name => name.replace(/\b([a-z_]\w*\.)+(?=[A-Z])/, '');

function showFindings() {
  const cards = d3.select('#findings').selectAll('div').data(about.findings).join('div').attr('class', 'card')
    .classed('wide', section => section.title === 'Where threads waited');
  cards.append('h2').text(section => section.title);
  cards.filter(section => !section.items.length).append('div').attr('class', 'soft').text(section => section.none);
  const items = cards.append('ol').selectAll('li').data(section => section.items).join('li');
  const buttons = items.append('button').on('click', (event, item) => showFinding(item));
  const heads = buttons.append('span').attr('class', 'head');
  addSwatch(heads.filter(item => !item.subject), item => routines[item.g]);
  heads.append('span').attr('class', 'name')
    .attr('title', item => item.subject || titleOf(routines[item.g]))
    .text(item => withoutPackage(item.subject) || titleOf(routines[item.g]));
  heads.append('b').text(item => duration(item.nanos));
  buttons.append('span').attr('class', 'soft').text(item => item.detail.replace(/(\d) us\b/g, '$1 \u00b5s'));
  buttons.filter(isOutside).append('span').attr('class', 'outside')
    .text(item => `Outside this timeline: use --from ${Math.floor(item.from / 1e6) / 1000}`);
  const sites = items.filter(item => item.code).append('details');
  sites.append('summary').append('code').text(item => withoutPackage(item.code));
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
connectTimeline();
