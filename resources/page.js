// The viewer of an exported page. Users' text reaches the document only as textContent.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

/** @param {string} base64 */
function decode(base64, ArrayType) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new ArrayType(bytes.buffer);
}

const unpack = (packed) => decode(packed.data, { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[packed.bytes]);
const cssColor = (argb) => "#" + (argb & 0xffffff).toString(16).padStart(6, "0");
const grouped = (number) => number.toLocaleString("en");

/** @param {string} tag @param {string} text @param {Element} parent */
function element(tag, text, parent) {
  const made = parent.appendChild(document.createElement(tag));
  made.textContent = text;
  return made;
}

const maps = data.maps.map((map) => decode(map, Float32Array));
const count = maps[0].length / 2;
const rows = data.rows && unpack(data.rows);
const edges = data.edges ? decode(data.edges, Uint32Array) : [];
const sizes = data.sizes && decode(data.sizes, Float32Array);
const columns = data.columns.map((column) => ({
  ...column,
  of: unpack(column.of),
  colors: column.colors && decode(column.colors, Uint32Array),
}));
const idColumn = columns.find((column) => column.id);
const canvas = byId("map");
const context = canvas.getContext("2d", { willReadFrequently: true });
const places = maps[0].slice();
const view = { scale: 1, x: 0, y: 0, fitted: 1, steered: false };
let colored = null; // a column
let highlighted = null; // one of its classes
let found = null; // a flag for each point
let names = [];

// Points are drawn in a shuffled order, so that no class hides another, and any first part is a fair sample.
const order = Uint32Array.from({ length: count }, (_, i) => i);
for (let i = count - 1, seed = 1; i > 0; i--) {
  seed = (seed * 48271) % 2147483647;
  const other = seed % (i + 1);
  const own = order[i];
  order[i] = order[other];
  order[other] = own;
}

const screenX = (i) => places[2 * i] * view.scale + view.x;
const screenY = (i) => places[2 * i + 1] * view.scale + view.y;
const standsOut = (i) => (!found || found[i]) && (highlighted === null || colored.of[i] === highlighted);
const nameOf = (i) => (idColumn ? idColumn.cells[idColumn.of[i]] : `Row ${(rows ? rows[i] : i) + 1}`);

function fit() {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (const map of maps) {
    for (let at = 0; at < map.length; at++) {
      low[at & 1] = Math.min(low[at & 1], map[at]);
      high[at & 1] = Math.max(high[at & 1], map[at]);
    }
  }
  const [width, height] = [canvas.clientWidth, canvas.clientHeight - (maps.length > 1 ? 50 : 0)];
  view.scale = view.fitted = 0.92 * Math.min(width / (high[0] - low[0] || 1), height / (high[1] - low[1] || 1));
  view.x = (width - view.scale * (low[0] + high[0])) / 2;
  view.y = (height - view.scale * (low[1] + high[1])) / 2;
  view.steered = false;
}

/** Blends discs into the pixels, since a canvas takes far too long over a million arcs. */
function paintPoints(shown) {
  const { width, height } = canvas;
  const image = context.getImageData(0, 0, width, height);
  const pixels = image.data;
  const ratio = devicePixelRatio;
  const usual = ratio * Math.min(5.5, Math.max(0.6, 30 * shown ** -0.3) * (view.scale / view.fitted) ** 0.35);
  const opacity = Math.min(0.9, Math.max(0.45, 1.35 - 0.145 * Math.log10(shown)));
  const disc = (i, faint, grow) => {
    const x = screenX(i) * ratio - 0.5;
    const y = screenY(i) * ratio - 0.5;
    const reach = Math.max(grow, usual * (sizes ? sizes[i] : 1)) + 0.5;
    const color = faint ? 0xd9dce0 : colored ? colored.colors[colored.of[i]] : 0x0072b2;
    for (let row = Math.max(0, Math.ceil(y - reach)); row < height && row < y + reach; row++) {
      for (let column = Math.max(0, Math.ceil(x - reach)); column < width && column < x + reach; column++) {
        const share = opacity * Math.min(1, reach - Math.sqrt((column - x) ** 2 + (row - y) ** 2));
        if (share <= 0) continue;
        const at = 4 * (row * width + column);
        pixels[at] += share * (((color >> 16) & 255) - pixels[at]);
        pixels[at + 1] += share * (((color >> 8) & 255) - pixels[at + 1]);
        pixels[at + 2] += share * ((color & 255) - pixels[at + 2]);
      }
    }
  };
  const emphasis = found || highlighted !== null;
  for (let k = 0; k < shown; k++) disc(order[k], emphasis, 0);
  if (emphasis) {
    const chosen = order.filter(standsOut).subarray(0, shown);
    for (const i of chosen) disc(i, false, chosen.length < 500 ? 3.5 * ratio : 0);
  }
  context.putImageData(image, 0, 0);
}

/** A point to write each name at: a network's largest nodes, or else the member nearest to each class's median. */
function chooseNames() {
  if (sizes && idColumn) {
    const largest = Array.from(order).sort((a, b) => sizes[b] - sizes[a]);
    return largest.slice(0, 3000).map((point) => ({ point, text: nameOf(point) }));
  }
  if (!colored || colored.scale) return [];
  const members = colored.cells.map(() => []);
  for (const i of order.subarray(0, 30000)) members[colored.of[i]].push(i);
  const median = (points, axis) => Float32Array.from(points, (i) => places[2 * i + axis]).sort()[points.length >> 1];
  return members
    .filter((points, c) => points.length > 0 && colored.cells[c])
    .sort((a, b) => b.length - a.length)
    .slice(0, 60)
    .map((points) => {
      const [x, y] = [median(points, 0), median(points, 1)];
      const away = (i) => Math.hypot(places[2 * i] - x, places[2 * i + 1] - y);
      const point = points.reduce((best, i) => (away(i) < away(best) ? i : best));
      return { point, text: colored.cells[colored.of[point]] };
    });
}

function paintNames() {
  Object.assign(context, { textAlign: "center", lineJoin: "round", lineWidth: 5, strokeStyle: "#ffffffe8", fillStyle: "#20242a" });
  context.font = `${sizes && idColumn ? "" : "bold "}13px system-ui, sans-serif`;
  const taken = [];
  for (const { point, text } of names) {
    const [at, y] = [screenX(point), screenY(point) - (sizes ? 4 + 5 * sizes[point] : 0)];
    if (!standsOut(point) || at < 0 || y < 10 || at > canvas.clientWidth || y > canvas.clientHeight) continue;
    const short = text.length > 36 ? text.slice(0, 35) + "…" : text;
    const half = context.measureText(short).width / 2 + 6;
    const x = Math.max(half, Math.min(at, canvas.clientWidth - half));
    if (taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 18)) continue;
    context.strokeText(short, x, y);
    context.fillText(short, x, y);
    if (taken.push({ x, y, half }) >= 40) break;
  }
}

const mostInMotion = 100000;

/** @param {boolean} moving */
function paint(moving) {
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.clientWidth + 1, canvas.clientHeight + 1);
  const stride = moving ? Math.ceil(edges.length / 10000) : 1;
  context.lineWidth = 1;
  context.strokeStyle = `rgba(32, 36, 42, ${Math.min(0.3, Math.max(0.04, 6 / Math.sqrt(edges.length + 1)))})`;
  for (let e = 0; e < edges.length; e += 2 * stride) {
    context.beginPath();
    context.moveTo(screenX(edges[e]), screenY(edges[e]));
    context.lineTo(screenX(edges[e + 1]), screenY(edges[e + 1]));
    context.stroke();
  }
  paintPoints(moving ? Math.min(count, mostInMotion) : count);
  paintNames();
}

let frame = 0;
let rest = 0;

/** A large map is drafted at once, and painted in full when it has rested. */
function repaint() {
  cancelAnimationFrame(frame);
  clearTimeout(rest);
  frame = requestAnimationFrame(() => {
    paint(true);
    if (count > mostInMotion || edges.length > 10000) rest = setTimeout(() => paint(false), 300);
  });
}

function listClasses() {
  const legend = byId("legend");
  legend.replaceChildren();
  if (colored?.scale) {
    Object.assign(element("div", "", legend), { className: "ramp" }).style.background = `linear-gradient(to right, ${colored.scale.ramp})`;
    const ends = Object.assign(element("div", "", legend), { className: "ends" });
    for (const end of [colored.scale.low, colored.scale.high]) element("small", end, ends);
  }
  if (!colored || colored.scale) return;
  const counts = new Uint32Array(colored.cells.length);
  for (const c of colored.of) counts[c]++;
  colored.cells.slice(0, 1000).forEach((cell, c) => {
    if (counts[c] === 0) return;
    const entry = element("button", "", legend);
    element("i", "", entry).style.background = cssColor(colored.colors[c]);
    element("span", cell || "(blank)", entry).title = cell;
    element("small", grouped(counts[c]), entry);
    entry.onclick = () => {
      highlighted = highlighted === c ? null : c;
      for (const other of legend.children) other.setAttribute("aria-pressed", other === entry && highlighted === c);
      repaint();
    };
  });
}

function colorBy(column) {
  colored = column ?? null;
  highlighted = null;
  names = chooseNames();
  listClasses();
  repaint();
}

function search() {
  const text = byId("search").value.trim().toLowerCase();
  found = text ? new Uint8Array(count) : null;
  for (const column of found ? columns.filter((each) => !each.scale) : []) {
    const matches = column.cells.map((cell) => cell.toLowerCase().includes(text));
    for (let i = 0; i < count; i++) found[i] |= matches[column.of[i]];
  }
  const matching = found ? `${grouped(found.reduce((sum, flag) => sum + flag, 0))} of ` : "";
  byId("count").textContent = `${matching}${grouped(count)} points`;
  repaint();
}

/** @param {number} x @param {number} y */
function hover(x, y) {
  let point = -1;
  for (let i = 0, least = 100; i < count; i++) {
    const square = (screenX(i) - x) ** 2 + (screenY(i) - y) ** 2;
    if (square < least && standsOut(i)) [point, least] = [i, square];
  }
  const card = byId("card");
  card.hidden = point < 0;
  if (point < 0) return;
  card.replaceChildren();
  element("b", nameOf(point), card);
  for (const column of columns.filter((each) => !each.id && each.cells[each.of[point]]).slice(0, 12)) {
    const line = element("div", "", card);
    const cell = column.cells[column.of[point]];
    element("small", column.name + ": ", line);
    line.append(cell.length > 600 ? cell.slice(0, 600) + "…" : cell);
  }
  const beside = (at, size, room) => `${at + 14 + size <= room ? at + 14 : Math.max(0, at - 14 - size)}px`;
  card.style.left = beside(x, card.offsetWidth, canvas.clientWidth);
  card.style.top = beside(y, card.offsetHeight, canvas.clientHeight);
}

/** Zooms by a factor about a place, and moves. */
function steer(factor, x, y, right, down) {
  view.scale *= factor;
  view.x = x + (view.x - x) * factor + right;
  view.y = y + (view.y - y) * factor + down;
  view.steered = true;
  byId("card").hidden = true;
  repaint();
}

const pressed = new Map(); // where each finger or the mouse last was
canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
  hover(event.offsetX, event.offsetY);
};
canvas.onpointerup = canvas.onpointercancel = (event) => pressed.delete(event.pointerId);
canvas.onpointerleave = (event) => (byId("card").hidden ||= event.pointerType === "mouse");
canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
  const last = pressed.get(pointerId);
  if (!last) return hover(x, y);
  const other = [...pressed.values()].find((place) => place !== last);
  const apart = (place) => Math.hypot(place[0] - other[0], place[1] - other[1]) || 1;
  if (other) steer(apart([x, y]) / apart(last), other[0], other[1], 0, 0);
  else steer(1, x, y, x - last[0], y - last[1]);
  pressed.set(pointerId, [x, y]);
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  steer(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY, 0, 0);
}, { passive: false });
canvas.ondblclick = () => {
  fit();
  repaint();
};

document.title = byId("title").textContent = data.title;
byId("search").oninput = search;
const colorable = columns.filter((column) => column.colors);
for (const column of colorable) element("option", column.name, byId("colorBy"));
byId("coloring").hidden = colorable.length === 0;
byId("colorBy").selectedIndex = Math.max(0, colorable.findIndex((column) => column.name === data.colorBy));
byId("colorBy").onchange = () => colorBy(colorable[byId("colorBy").selectedIndex]);
byId("morphing").hidden = maps.length < 2;
[byId("from").textContent, byId("to").textContent] = data.titles;
byId("morph").oninput = () => {
  const share = byId("morph").value / 100;
  for (let at = 0; at < places.length; at++) places[at] = (1 - share) * maps[0][at] + share * maps[1][at];
  repaint();
};
function resize() {
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  if (!view.steered) fit();
  repaint();
}
window.onresize = resize;
resize();
byId("colorBy").onchange();
search();
