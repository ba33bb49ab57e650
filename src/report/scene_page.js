'use strict';

// The script of the page that `earshot report` writes. It reads the JSON that scene_page.cpp
// embeds, draws a map of the scene from above and charts over time, and keeps them in step with the
// page's audio element. An instant is an index into the evenly spaced times at which the scene was
// sampled.

/**
 * A series has a value for each instant, or a single value if it never changes.
 * @typedef {(number|null)[]} Series null where the source does not sound
 * @typedef {{x: number[], z: number[], dx: number[], dz: number[]}} Mover position, direction
 * @typedef {Mover & {name: string, bus?: string, inner: number[], outer: number[], gain: Series,
 *           distance: Series, doppler: Series, sound?: Series, sounds?: Record<number, string>}}
 *           Source in a take, `sound` is a key of `sounds`, unless that sound has no name
 * @typedef {{hertz: number, t30: number|null, levels: number[]}} Octave decay in dB over time
 * @typedef {{x: number[], z: number[], place: string, seconds: number, octaves: Octave[]}} Room
 * @typedef {{seconds: number, instants: number, room: Room|null, listener: Mover,
 *           sources: Source[]}} Scene
 * @typedef {{x: number, z: number, reach: number}} View map centre, distance to its edge
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {(value: number) => number} Scale
 */

const COLORS = Array.from({length: 8}, (_, index) => `--line-${index}`);
const FAINT = '#8a94a655';

/** @param {string} name of a colour variable in the style sheet, which follows dark mode */
const themeColor = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Scene} */
const scene = JSON.parse(byId('scene').textContent ?? '');
const audio = /** @type {HTMLAudioElement} */ (document.querySelector('audio'));
const instants = Array.from({length: scene.instants}, (_, index) => index);

/** @type {Map<Source, string>} The highlighted sources, with their colours. */
const highlighted = new Map();

/** @type {<T>(series: T[], index: number) => T} */
const valueAt = (series, index) => series[Math.min(index, series.length - 1)];

/** @type {(series: number[], instant: number) => number} */
function interpolate(series, instant) {
  const before = valueAt(series, Math.floor(instant));
  return before + (instant % 1) * (valueAt(series, Math.ceil(instant)) - before);
}

/**
 * The range of all the values, with a margin, and at least `least` wide.
 * @type {(all: Series[], least: number) => number[]}
 */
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

/**
 * Draws a line through the points. A null leaves a gap.
 * @type {(pen: Pen, color: string, width: number, points: (number[]|null)[]) => void}
 */
function polyline(pen, color, width, points) {
  pen.beginPath();
  points.forEach((point, i) => {
    if (point && !points[i - 1]) pen.moveTo(point[0] - 0.5, point[1]);
    if (point) pen.lineTo(point[0], point[1]);
  });
  Object.assign(pen, {strokeStyle: color, lineWidth: width, lineJoin: 'round'});
  pen.stroke();
}

/**
 * Draws the highlighted sources last, so that they lie on top.
 * @type {(draw: (source: Source, color: string, isHighlighted: boolean) => void) => void}
 */
function eachSource(draw) {
  for (const source of scene.sources) {
    if (!highlighted.has(source)) draw(source, FAINT, false);
  }
  highlighted.forEach((color, source) => draw(source, themeColor(color), true));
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

  /**
   * Draws the grid and its labels, and returns the functions that map x and y to pixels.
   * @type {(xRange: number[], yRange: number[], unit: string) => Scale[]}
   */
  drawAxes([x0, x1], [y0, y1], unit) {
    const {left, top, right, bottom} = this.box;
    /** @type {Scale[]} */
    const [x, y] = [
      (value) => left + (value - x0) / (x1 - x0) * (right - left),
      (value) => bottom - (value - y0) / (y1 - y0) * (bottom - top),
    ];
    Object.assign(this.back, {fillStyle: themeColor('--muted'), textAlign: 'center'});
    for (const value of ticks(x0, x1, (right - left) / 55)) {
      polyline(this.back, themeColor('--grid'), 1, [[x(value), top], [x(value), bottom]]);
      this.back.fillText(value + unit, x(value), bottom + 11);
    }
    this.back.textAlign = 'right';
    for (const value of ticks(
             Math.min(y0, y1), Math.max(y0, y1), Math.min(9, (bottom - top) / 20))) {
      polyline(this.back, themeColor('--grid'), 1, [[left, y(value)], [right, y(value)]]);
      this.back.fillText(String(value), left - 5, y(value));
    }
    return [x, y];
  }

  /** Clips later drawing on the backdrop, so that it cannot cover the axes' labels. */
  clip() {
    const {left, top, right, bottom} = this.box;
    this.back.beginPath();
    this.back.rect(left, top, right - left, bottom - top);
    this.back.clip();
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

/**
 * Draws one series of every source over time. A click or a drag on the chart seeks the audio.
 * @type {(key: 'gain'|'distance'|'doppler', least: number) => Painter}
 */
function chart(key, least) {
  const plot = new Plot(key);
  const {left, top, right, bottom} = plot.box;
  const [, y] = plot.drawAxes(
      [0, scene.seconds], extent(scene.sources.map((source) => source[key]), least), ' s');
  /** @type {Scale} */
  const x = (instant) => left + instant / (scene.instants - 1) * (right - left);
  eachSource((source, color, isHighlighted) => {
    polyline(plot.back, color, isHighlighted ? 2 : 0.6, instants.map((i) => {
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
    polyline(plot.pen, themeColor('--ink'), 1, [[x(instant), top], [x(instant), bottom]]);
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

/** @type {(movers: {x: number[], z: number[]}[]) => View} */
function viewOf(movers) {
  const [x0, x1] = extent(movers.map((mover) => mover.x), 2);
  const [z0, z1] = extent(movers.map((mover) => mover.z), 2);
  return {x: (x0 + x1) / 2, z: (z0 + z1) / 2, reach: Math.max(x1 - x0, z1 - z0) / 2};
}

/**
 * The first view: the room if there is one. Otherwise it holds the listener's path and most of the
 * sources, so that a few distant sources do not shrink the rest to a dot.
 * @type {() => View}
 */
function homeView() {
  if (scene.room) return viewOf([scene.room]);
  const home = viewOf([scene.listener]);
  const nearest = scene.sources.flatMap((source) => {
    const heard = source.distance.flatMap((distance) => distance === null ? [] : [distance]);
    return heard.length > 0 ? [heard.sort((a, b) => a - b)[heard.length >> 2]] : [];
  });
  const usual = nearest.sort((a, b) => a - b)[Math.floor(0.7 * (nearest.length - 1))] ?? 0;
  return {...home, reach: Math.min(home.reach + 1.4 * usual, 2 * viewOfAll().reach)};
}

const viewOfAll = () => viewOf([scene.room ?? scene.listener, scene.listener, ...scene.sources]);

let view = homeView();

/** @param {View} next */
function show(next) {
  const least = 1e-6 * Math.max(1, Math.abs(next.x), Math.abs(next.z));
  view = {...next, reach: Math.min(Math.max(next.reach, least), 1e40)};
  painters[0] = map();
  paint();
}

/** @type {(factor: number, x?: number, z?: number) => void} Zooms around the point (x, z). */
const zoom = (factor, x = view.x, z = view.z) =>
    show({x: x + (view.x - x) * factor, z: z + (view.z - z) * factor, reach: view.reach * factor});

/** @type {{x: number, y: number, from: View, moved: boolean}|null} */
let drag = null;

/**
 * Lets the wheel zoom the map and a drag pan it. `unit` is the distance that one pixel covers.
 * @type {(plot: Plot, unit: number, click: (event: PointerEvent) => void) => void}
 */
function handleMapInput({canvas, box}, unit, click) {
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(
        2 ** (pixels / 400), view.x + (event.offsetX - (box.left + box.right) / 2) * unit,
        view.z + (event.offsetY - (box.top + box.bottom) / 2) * unit);
  };
  canvas.onpointerdown = (event) => {
    drag = {x: event.offsetX, y: event.offsetY, from: view, moved: false};
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!drag) return;
    const [dx, dy] = [event.offsetX - drag.x, event.offsetY - drag.y];
    drag.moved ||= Math.hypot(dx, dy) > 4;
    if (drag.moved) show({...view, x: drag.from.x - dx * unit, z: drag.from.z - dy * unit});
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    if (drag && !drag.moved && event.type === 'pointerup') click(event);
    drag = null;
  };
}

/** @type {() => Painter} Draws the room and the paths of the sources and the listener. */
function map() {
  const plot = new Plot('map');
  const {pen, box} = plot;
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const half = view.reach / Math.max(1, Math.min(width, height));  // one scale for both axes
  const [x, y] = plot.drawAxes(
      [view.x - half * width, view.x + half * width],
      [view.z + half * height, view.z - half * height], '');
  plot.clip();
  /** @type {(mover: Mover, instant: number) => number[]} */
  const pixelOf =
      (mover, instant) => [x(interpolate(mover.x, instant)), y(interpolate(mover.z, instant))];
  /** @type {(mover: Mover, instant: number) => number|null} */
  const facing = (mover, instant) => {
    const [dx, dz] = [interpolate(mover.dx, instant), interpolate(mover.dz, instant)];
    return dx === 0 && dz === 0 ? null : Math.atan2(dz, dx);
  };

  if (scene.room) {
    const {x: xs, z: zs} = scene.room;
    polyline(
        plot.back, themeColor('--muted'), 3,
        [0, 1, 3, 2, 0, 1].map((i) => [x(xs[i & 1]), y(zs[i >> 1])]));
  }
  eachSource((source, color, isHighlighted) => {
    polyline(plot.back, color, isHighlighted ? 1.5 : 0.5, instants.map((i) => pixelOf(source, i)));
  });
  polyline(plot.back, themeColor('--ink'), 1, instants.map((i) => pixelOf(scene.listener, i)));
  handleMapInput(plot, 2 * half, (event) => {
    /** @param {Source} source */
    const gap = (source) => {
      const [px, py] = pixelOf(source, currentInstant());
      return Math.hypot(px - event.offsetX, py - event.offsetY);
    };
    const near = scene.sources.filter((source) => gap(source) < 14).sort((a, b) => gap(a) - gap(b));
    if (near.length > 0) toggle(near[0]);
  });

  return (instant) => {
    plot.clear();
    eachSource((source, color, isHighlighted) => {
      const at = pixelOf(source, instant);
      const angle = facing(source, instant);
      Object.assign(pen, {
        fillStyle: isHighlighted ? color : themeColor('--muted'),
        globalAlpha: isHighlighted ? 0.2 : 0.1
      });
      for (const cone of [source.outer, source.inner]) {
        if (angle === null || interpolate(source.inner, instant) >= 360) break;
        fillSector(pen, at, isHighlighted ? 40 : 12, angle, interpolate(cone, instant));
      }
      pen.globalAlpha = valueAt(source.gain, Math.round(instant)) === null ? 0.3 : 1;
      fillSector(pen, at, isHighlighted ? 5.5 : 2.2);
      pen.globalAlpha = 1;
      if (!isHighlighted) return;
      const name = nameAt(source, Math.round(instant));
      const label = name.length > 24 ? name.slice(0, 23) + '…' : name;
      const side = at[0] > box.left + width / 2 ? -1 : 1;
      Object.assign(pen, {
        textAlign: side < 0 ? 'right' : 'left',
        strokeStyle: themeColor('--card'),
        lineWidth: 3
      });
      pen.strokeText(label, at[0] + 8 * side, at[1] - 11);
      pen.fillText(label, at[0] + 8 * side, at[1] - 11);
    });
    const ear = pixelOf(scene.listener, instant);
    const ahead = facing(scene.listener, instant) ?? 0;
    pen.fillStyle = themeColor('--ink');
    fillSector(pen, ear, 5);
    fillSector(
        pen, [ear[0] + 14 * Math.cos(ahead), ear[1] + 14 * Math.sin(ahead)], 13, ahead + Math.PI,
        42);
  };
}

/** @param {Room} room */
function drawDecay({place, seconds, octaves}) {
  byId('place').textContent = place;
  byId('room').hidden = false;
  const plot = new Plot('decay');
  const [x, y] = plot.drawAxes([0, seconds], [-60, 3], ' s');
  plot.clip();
  byId('octaves').replaceChildren(...octaves.map(({hertz, t30, levels}, index) => {
    const color = themeColor(COLORS[index]);
    polyline(
        plot.back, color, 2,
        levels.map((level, i) => [x(seconds * i / (levels.length - 1)), y(level)]));
    const time = t30 === null ? 'no T30' : `T30 ${t30.toFixed(2)} s`;
    const label =
        Object.assign(document.createElement('span'), {textContent: `${hertz} Hz: ${time}`});
    label.style.borderColor = color;
    return label;
  }));
  plot.clear();
}

/** @type {Painter[]} */
let painters = [];

const currentInstant = () => Math.min(audio.currentTime / scene.seconds, 1) * (scene.instants - 1);

function paint() {
  byId('clock').textContent = audio.currentTime.toFixed(2);
  for (const painter of painters) painter(currentInstant());
}

/** @param {Source} source */
function captionOf(source) {
  const own = source.bus ? `${source.bus} / ${source.name}` : source.name;
  const sounds = Object.values(source.sounds ?? {});
  return sounds.length ? `${sounds.join(', ')} (${own})` : own;
}

/**
 * The name of the sound that a take's source plays at an instant, or else the source's name.
 * @param {Source} source
 * @param {number} instant
 */
function nameAt(source, instant) {
  return source.sounds?.[valueAt(source.sound ?? [null], instant) ?? -1] ?? source.name;
}

const buttons = scene.sources.map((source) => {
  const button = document.createElement('button');
  button.textContent = button.title = captionOf(source);
  button.onclick = () => toggle(source);
  return byId('sources').appendChild(button);
});

/** Draws everything afresh, after a change of size, theme or highlighting. */
function layOut() {
  scene.sources.forEach((source, i) => {
    buttons[i].style.setProperty('--color', `var(${highlighted.get(source) ?? '--grid'})`);
    buttons[i].setAttribute('aria-pressed', String(highlighted.has(source)));
  });
  painters = [map(), chart('gain', 6), chart('distance', 1), chart('doppler', 0.02)];
  if (scene.room?.octaves.length) drawDecay(scene.room);
  paint();
}

/** @param {Source} source */
function toggle(source) {
  if (!highlighted.delete(source)) {
    if (highlighted.size === COLORS.length) highlighted.delete([...highlighted.keys()][0]);
    highlighted.set(
        source, COLORS.find((color) => ![...highlighted.values()].includes(color)) ?? '--ink');
  }
  layOut();
}

function animate() {
  paint();
  if (!audio.paused) requestAnimationFrame(animate);
}

// With more sources than colours, only the three loudest start highlighted.
const loudest = new Map(scene.sources.map(
    (source) =>
        [source, source.gain.some((gain) => gain !== null) ? extent([source.gain], 0)[1] : -1e9]));
const first = scene.sources.length <= COLORS.length ?
    scene.sources :
    [...scene.sources].sort((a, b) => (loudest.get(b) ?? 0) - (loudest.get(a) ?? 0)).slice(0, 3);
first.forEach((source, i) => highlighted.set(source, COLORS[i]));

const filter = /** @type {HTMLInputElement} */ (byId('filter'));
filter.oninput = () => scene.sources.forEach((source, i) => {
  buttons[i].hidden = !captionOf(source).toLowerCase().includes(filter.value.toLowerCase());
});
audio.onplay = animate;
audio.onseeking = audio.ontimeupdate = paint;
byId('zoom-in').onclick = () => zoom(0.5);
byId('zoom-out').onclick = () => zoom(2);
byId('home').onclick = () => show(homeView());
byId('all').onclick = () => show(viewOfAll());
window.onresize = matchMedia('(prefers-color-scheme: dark)').onchange = layOut;
layOut();
