const number = (count) => count.toLocaleString('en-US');
const text = (left, top, words, more = '') => `<text x="${left}" y="${top}" ${more}>${words}</text>`;
const PLOT = { left: 90, right: 540, top: 50, bottom: 360 };
const LINE_HEIGHT = 16;

/** Counts against sizes as SVG, on logarithmic axes. A series has a `label`, a `color`, `counts`, and may be `dashed`. */
export function chart({ title, sizeLabel, sizes, ticks, series }) {
  const most = 2 * Math.max(...series.flatMap(({ counts }) => counts));
  const along = (size) => Math.log(size / sizes[0]) / Math.log(sizes.at(-1) / sizes[0]);
  const x = (size) => Math.round(PLOT.left + (PLOT.right - PLOT.left) * along(size));
  const y = (count) => Math.round(PLOT.bottom - ((PLOT.bottom - PLOT.top) * Math.log(count)) / Math.log(most));
  const powers = Array.from({ length: Math.floor(Math.log10(most)) + 1 }, (_, exponent) => 10 ** exponent);
  const grid = [
    ...powers.flatMap((count) => [
      `<path d="M${PLOT.left} ${y(count)}H${PLOT.right}" stroke="#e2e2e2"/>`,
      text(PLOT.left - 10, y(count), number(count), 'dy="4" text-anchor="end"'),
    ]),
    ...ticks.flatMap((size) => [
      `<path d="M${x(size)} ${PLOT.top}V${PLOT.bottom}" stroke="#e2e2e2"/>`,
      text(x(size), PLOT.bottom + 20, number(size), 'text-anchor="middle"'),
    ]),
  ];
  // The series are listed from the top down, and no label runs into the one above.
  let labelAt = 0;
  const curves = series.flatMap(({ label, color, dashed, counts }) => {
    const points = sizes.map((size, index) => [x(size), y(counts[index])]);
    const dashes = dashed ? ' stroke-dasharray="6 4"' : '';
    labelAt = Math.max(labelAt + LINE_HEIGHT, y(counts.at(-1)) + 4);
    return [
      `<polyline points="${points.join(' ')}" fill="none" stroke="${color}" stroke-width="2"${dashes}/>`,
      ...(dashed ? [] : points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${color}"/>`)),
      text(PLOT.right + 10, labelAt, `${label}: ${number(counts.at(-1))}`, `fill="${color}"`),
    ];
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 420" font-family="sans-serif" font-size="13" fill="#222">',
    `<title>${title}</title>`,
    '<rect width="860" height="420" fill="#fff"/>',
    text(PLOT.left, 28, title, 'font-size="15" font-weight="bold"'),
    ...grid,
    ...curves,
    text(
      (PLOT.left + PLOT.right) / 2,
      PLOT.bottom + 44,
      `${sizeLabel} (both axes are logarithmic)`,
      'text-anchor="middle"',
    ),
    '</svg>\n',
  ].join('\n');
}
