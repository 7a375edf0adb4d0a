// Fits async-profiler's flame graph to a profile of gmp's. It uses that page's `levels`, `samples`,
// `removeStack` and `render`.
'use strict';
{
  const whole = levels.map(level => level.map(frame => ({...frame})));
  const roots = whole[1] ?? [];
  const boxes = new Map();

  samples = micros => micros >= 1e6 ? `${(micros / 1e6).toFixed(2)} s` : `${(micros / 1e3).toFixed(1)} ms`;

  const element = (tag, text, style) => {
    const made = document.createElement(tag);
    made.textContent = text;
    made.style.cssText = style ?? '';
    return made;
  };

  const showChosen = () => {
    whole.forEach((level, depth) => levels[depth] = level.map(frame => ({...frame})));
    const hidden = roots.filter(frame => !boxes.get(frame).checked);
    hidden.reverse().forEach(frame => removeStack(frame.left, frame.width));
    render();
  };

  const choices = element('div', '', 'clear: both; display: flex; flex-wrap: wrap; gap: 4px 14px; padding: 8px 0');
  choices.id = 'states';
  const busy = roots.filter(frame => frame.title !== 'idle' && frame.title !== 'holders');
  for (const frame of roots) {
    const box = element('input', '');
    box.type = 'checkbox';
    box.value = frame.title;
    box.checked = busy.includes(frame) || busy.length === 0;
    box.onchange = showChosen;
    boxes.set(frame, box);
    const only = element('a', 'only');
    only.href = '#';
    only.onclick = event => {
      event.preventDefault();
      boxes.forEach(other => other.checked = other === box);
      showChosen();
    };
    const label = element('label', ` ${frame.title} ${samples(frame.width)} `);
    label.prepend(box);
    label.append(only);
    choices.append(label);
  }

  const findings = document.getElementById('findings');
  findings.style.cssText = 'overflow-x: auto; font-size: 13px';
  canvas.before(choices);

  const legend = element('dl', '');
  legend.className = 'frames';
  for (const [colour, meaning] of [['#e17d00', 'State'], ['#e15a5a', 'Lock or monitor'],
    ['#50e150', 'The program'], ['#c8c83c', 'The JDK'], ['#ee00ee', 'Matches the search']]) {
    legend.append(element('dd', meaning, `background-color: ${colour}`));
  }
  document.querySelectorAll('dl.frames').forEach(old => old.remove());
  document.getElementById('legend').prepend(legend);

  document.title = document.querySelector('h1').textContent;
  showChosen();
}
