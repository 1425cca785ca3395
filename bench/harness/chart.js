// Loss against time, as SVG.

const [WIDTH, HEIGHT] = [620, 320];
const [LEFT, RIGHT, TOP, BOTTOM] = [70, 600, 50, 270];

const text = (x, y, words, more = '') => `<text x="${x}" y="${y}"${more}>${words}</text>`;
const rule = (x1, y1, x2, y2) => `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="#e2e5e9"/>`;
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** Each of `sides` has its name as `side`, its `loss` over CatBoost's and its total `seconds`. */
export function lossAgainstTime(sides, tables) {
  const span = (values) => [Math.floor(Math.min(...values)), Math.ceil(Math.max(...values))];
  // Time is in powers of ten, and loss in steps of 0.05.
  const [first, last] = span(sides.map(({ seconds }) => Math.log10(seconds)));
  const [low, high] = span(sides.map(({ loss }) => 20 * loss));
  const x = (power) => Math.round(LEFT + ((RIGHT - LEFT) * (power - first)) / (last - first));
  const y = (step) => Math.round(BOTTOM - ((BOTTOM - TOP) * (step - low)) / (high - low));
  const heading = `Test loss over CatBoost's on ${tables} tables; lower is better`;
  const parts = [
    `<title>${heading}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" rx="6" fill="#fff"/>`,
    text(14, 26, heading, ' font-weight="bold"'),
    ...range(first, last).flatMap((power) => [
      rule(x(power), TOP, x(power), BOTTOM),
      text(x(power), BOTTOM + 20, 10 ** power, ' text-anchor="middle"'),
    ]),
    ...range(low, high).flatMap((step) => [
      rule(LEFT, y(step), RIGHT, y(step)),
      text(LEFT - 10, y(step) + 5, (step / 20).toFixed(2), ' text-anchor="end"'),
    ]),
    text((LEFT + RIGHT) / 2, HEIGHT - 10, 'seconds to fit them all', ' text-anchor="middle"'),
    ...sides.flatMap(({ side, loss, seconds }) => {
      const [across, down] = [x(Math.log10(seconds)), y(20 * loss)];
      const fill = side.startsWith('AutoElm') ? '#2e7d4f' : '#a9b0b8';
      return [
        `<circle cx="${across}" cy="${down}" r="7" fill="${fill}"/>`,
        text(across + 12, down + 5, side),
      ];
    }),
  ];
  const style = 'font-family="sans-serif" font-size="14" fill="#222" role="img"';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" ${style}>\n  ${parts.join('\n  ')}\n</svg>\n`;
}
