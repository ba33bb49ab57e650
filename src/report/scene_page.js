'use strict';

/**
 * Each series has a value for each of the scene's instants, or one for them all.
 * @typedef {(number|null)[]} Series null where the source does not sound
 * @typedef {{x: number[], z: number[], dx: number[], dz: number[]}} Mover place and facing
 * @typedef {Mover & {name: string, inner: number[], outer: number[], gain: Series,
 *           distance: Series, doppler: Series}} Source
 * @typedef {{seconds: number, instants: number, listener: Mover, sources: Source[]}} Scene
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {(value: number) => number} Scale
 */

const COLORS =
    ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7b52ab', '#8c6d31'];
const INK = '#1d2430';
const MUTED = '#5b6575';
const FAINT = '#8a94a655';
const GRID = '#e8ebf0';

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Scene} */
const scene = JSON.parse(byId('scene').textContent ?? '');
const audio = /** @type {HTMLAudioElement} */ (document.querySelector('audio'));
const instants = Array.from({length: scene.instants}, (_, index) => index);

/** @type {Map<Source, string>} The sources that are brought forward, with their colours. */
const chosen = new Map();

/** @type {<T>(series: T[], index: number) => T} */
const valueAt = (series, index) => series[Math.min(index, series.length - 1)];

/** @type {(series: number[], instant: number) => number} */
function between(series, instant) {
  const before = valueAt(series, Math.floor(instant));
  return before + (instant % 1) * (valueAt(series, Math.ceil(instant)) - before);
}

/** @type {(all: Series[], least: number) => number[]} The range, at least `least` wide. */
function extent(all, least) {
  let [low, high] = [Infinity, -Infinity];
  for (const series of all) {
    for (const value of series) {
      if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  if (low > high) [low, high] = [0, 0];
  const half = Math.max(high - low, least, Math.abs(high) * 1e-3) * 0.55;
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

/** @type {(low: number, high: number, count: number) => number[]} Round values in a range. */
function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({length}, (_, i) => Number(((first + i) * step).toPrecision(9)));
}

/** @type {(pen: Pen, color: string, width: number, points: (number[]|null)[]) => void} */
function polyline(pen, color, width, points) {
  pen.beginPath();
  points.forEach((point, i) => {
    if (point && !points[i - 1]) pen.moveTo(point[0] - 0.5, point[1]);
    if (point) pen.lineTo(point[0], point[1]);
  });
  Object.assign(pen, {strokeStyle: color, lineWidth: width, lineJoin: 'round'});
  pen.stroke();
}

/** @type {(draw: (source: Source, color: string, forward: boolean) => void) => void} */
function eachSource(draw) {
  for (const source of scene.sources) {
    if (!chosen.has(source)) draw(source, FAINT, false);
  }
  chosen.forEach((color, source) => draw(source, color, true));
}

/** A canvas with axes. What does not move is drawn once, and kept as a backdrop. */
class Plot {
  /** @param {string} id */
  constructor(id) {
    this.canvas = /** @type {HTMLCanvasElement} */ (byId(id));
    this.backdrop = document.createElement('canvas');
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.box = {left: 46, top: 4, right: width - 12, bottom: height - 18};
    const pens = [this.canvas, this.backdrop].map((canvas) => {
      canvas.width = Math.max(1, width * devicePixelRatio);
      canvas.height = Math.max(1, height * devicePixelRatio);
      const pen = /** @type {Pen} */ (canvas.getContext('2d'));
      pen.scale(devicePixelRatio, devicePixelRatio);
      return Object.assign(pen, {font: '11px system-ui, sans-serif', textBaseline: 'middle'});
    });
    this.pen = pens[0];
    this.back = pens[1];
  }

  /** @type {(across: number[], up: number[], unit: string) => Scale[]} To pixels, for x and y. */
  drawAxes([x0, x1], [y0, y1], unit) {
    const {left, top, right, bottom} = this.box;
    /** @type {Scale[]} */
    const [x, y] = [
      (value) => left + (value - x0) / (x1 - x0) * (right - left),
      (value) => bottom - (value - y0) / (y1 - y0) * (bottom - top),
    ];
    Object.assign(this.back, {fillStyle: MUTED, textAlign: 'center'});
    for (const value of ticks(x0, x1, (right - left) / 55)) {
      polyline(this.back, GRID, 1, [[x(value), top], [x(value), bottom]]);
      this.back.fillText(value + unit, x(value), bottom + 11);
    }
    this.back.textAlign = 'right';
    for (const value of ticks(
             Math.min(y0, y1), Math.max(y0, y1), Math.min(9, (bottom - top) / 20))) {
      polyline(this.back, GRID, 1, [[left, y(value)], [right, y(value)]]);
      this.back.fillText(String(value), left - 5, y(value));
    }
    return [x, y];
  }

  clear() {
    this.pen.save();
    this.pen.resetTransform();
    this.pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    this.pen.drawImage(this.backdrop, 0, 0);
    this.pen.restore();
  }
}

/** @typedef {(instant: number) => void} Painter Draws what moves. */

/** @type {(key: 'gain'|'distance'|'doppler', least: number) => Painter} */
function chart(key, least) {
  const plot = new Plot(key);
  const {left, top, right, bottom} = plot.box;
  const [, y] = plot.drawAxes(
      [0, scene.seconds], extent(scene.sources.map((source) => source[key]), least), ' s');
  /** @type {Scale} */
  const x = (instant) => left + instant / (scene.instants - 1) * (right - left);
  eachSource((source, color, forward) => {
    polyline(plot.back, color, forward ? 2 : 0.6, instants.map((i) => {
      const value = valueAt(source[key], i);
      return value === null ? null : [x(i), y(value)];
    }));
  });
  plot.canvas.onpointerdown = plot.canvas.onpointermove = (event) => {
    const share = Math.min(Math.max((event.offsetX - left) / (right - left), 0), 1);
    if (event.buttons === 1) audio.currentTime = share * scene.seconds;
  };
  return (instant) => {
    plot.clear();
    polyline(plot.pen, INK, 1, [[x(instant), top], [x(instant), bottom]]);
  };
}

/** @type {(pen: Pen, at: number[], radius: number, facing?: number, degrees?: number) => void} */
function fillSector(pen, [x, y], radius, facing = 0, degrees = 360) {
  const half = Math.min(Math.max(degrees, 0), 360) * Math.PI / 360;
  pen.beginPath();
  pen.moveTo(x, y);
  pen.arc(x, y, radius, facing - half, facing + half);
  pen.fill();
}

/** @type {() => Painter} */
function map() {
  const plot = new Plot('map');
  const {pen, box} = plot;
  const movers = [scene.listener, ...scene.sources];
  const [x0, x1] = extent(movers.map((mover) => mover.x), 2);
  const [z0, z1] = extent(movers.map((mover) => mover.z), 2);
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const half = Math.max((x1 - x0) / width, (z1 - z0) / height) / 2;  // one scale for both axes
  const [cx, cz] = [(x0 + x1) / 2, (z0 + z1) / 2];
  const [x, y] = plot.drawAxes(
      [cx - half * width, cx + half * width], [cz + half * height, cz - half * height], '');
  /** @type {(mover: Mover, instant: number) => number[]} */
  const place = (mover, instant) => [x(between(mover.x, instant)), y(between(mover.z, instant))];
  /** @type {(mover: Mover, instant: number) => number|null} */
  const facing = (mover, instant) => {
    const [dx, dz] = [between(mover.dx, instant), between(mover.dz, instant)];
    return dx === 0 && dz === 0 ? null : Math.atan2(dz, dx);
  };

  eachSource((source, color, forward) => {
    polyline(plot.back, color, forward ? 1.5 : 0.5, instants.map((i) => place(source, i)));
  });
  polyline(plot.back, INK, 1, instants.map((i) => place(scene.listener, i)));
  plot.canvas.onclick = (event) => {
    /** @param {Source} source */
    const gap = (source) => {
      const [px, py] = place(source, currentInstant());
      return Math.hypot(px - event.offsetX, py - event.offsetY);
    };
    const near = scene.sources.filter((source) => gap(source) < 14).sort((a, b) => gap(a) - gap(b));
    if (near.length > 0) toggle(near[0]);
  };

  return (instant) => {
    plot.clear();
    eachSource((source, color, forward) => {
      const at = place(source, instant);
      const angle = facing(source, instant);
      Object.assign(pen, {fillStyle: forward ? color : MUTED, globalAlpha: forward ? 0.2 : 0.1});
      for (const cone of [source.outer, source.inner]) {
        if (angle === null || between(source.inner, instant) >= 360) break;
        fillSector(pen, at, forward ? 40 : 12, angle, between(cone, instant));
      }
      pen.globalAlpha = valueAt(source.gain, Math.round(instant)) === null ? 0.3 : 1;
      fillSector(pen, at, forward ? 5.5 : 2.2);
      pen.globalAlpha = 1;
      if (!forward) return;
      const label = source.name.length > 24 ? source.name.slice(0, 23) + '…' : source.name;
      const side = at[0] > box.left + width / 2 ? -1 : 1;
      Object.assign(
          pen, {textAlign: side < 0 ? 'right' : 'left', strokeStyle: '#fff', lineWidth: 3});
      pen.strokeText(label, at[0] + 8 * side, at[1] - 11);
      pen.fillText(label, at[0] + 8 * side, at[1] - 11);
    });
    const ear = place(scene.listener, instant);
    const ahead = facing(scene.listener, instant) ?? 0;
    pen.fillStyle = INK;
    fillSector(pen, ear, 5);
    fillSector(
        pen, [ear[0] + 14 * Math.cos(ahead), ear[1] + 14 * Math.sin(ahead)], 13, ahead + Math.PI,
        42);
  };
}

/** @type {Painter[]} */
let painters = [];

const currentInstant = () => Math.min(audio.currentTime / scene.seconds, 1) * (scene.instants - 1);

function paint() {
  byId('clock').textContent = audio.currentTime.toFixed(2);
  for (const painter of painters) painter(currentInstant());
}

const buttons = scene.sources.map((source) => {
  const button = document.createElement('button');
  button.textContent = button.title = source.name;
  button.onclick = () => toggle(source);
  return byId('sources').appendChild(button);
});

function layOut() {
  scene.sources.forEach((source, i) => {
    buttons[i].style.setProperty('--color', chosen.get(source) ?? GRID);
    buttons[i].setAttribute('aria-pressed', String(chosen.has(source)));
  });
  painters = [map(), chart('gain', 6), chart('distance', 1), chart('doppler', 0.02)];
  paint();
}

/** @param {Source} source */
function toggle(source) {
  if (!chosen.delete(source)) {
    if (chosen.size === COLORS.length) chosen.delete([...chosen.keys()][0]);
    chosen.set(source, COLORS.find((color) => ![...chosen.values()].includes(color)) ?? INK);
  }
  layOut();
}

function animate() {
  paint();
  if (!audio.paused) requestAnimationFrame(animate);
}

// A crowd starts with only its loudest few in colour.
const loudest = new Map(scene.sources.map(
    (source) =>
        [source, source.gain.some((gain) => gain !== null) ? extent([source.gain], 0)[1] : -1e9]));
const first = scene.sources.length <= COLORS.length ?
    scene.sources :
    [...scene.sources].sort((a, b) => (loudest.get(b) ?? 0) - (loudest.get(a) ?? 0)).slice(0, 3);
first.forEach((source, i) => chosen.set(source, COLORS[i]));

const filter = /** @type {HTMLInputElement} */ (byId('filter'));
filter.oninput = () => scene.sources.forEach((source, i) => {
  buttons[i].hidden = !source.name.toLowerCase().includes(filter.value.toLowerCase());
});
audio.onplay = animate;
audio.onseeking = audio.ontimeupdate = paint;
window.onresize = layOut;
layOut();
