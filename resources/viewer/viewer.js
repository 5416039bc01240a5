// The viewer of an exported page and of the notebook's widget. Users' text reaches the document only as textContent.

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

/** A column has its distinct cells, which of them each point has, and unless it is text the color of each. */
function unpackColumn(packed) {
  const column = { ...packed, of: unpack(packed.of), counts: new Uint32Array(packed.cells.length) };
  for (const c of column.of) column.counts[c]++;
  if (packed.colors) column.colors = decode(packed.colors, Uint32Array);
  column.listed = packed.listed ? [...decode(packed.listed, Uint32Array)] : packed.cells.map((_, c) => c);
  if (packed.finer) column.finer = unpackColumn(packed.finer);
  return column;
}

/** @param {number[][]} corners */
function isWithin(x, y, corners) {
  let inside = false;
  corners.forEach(([x1, y1], at) => {
    const [x2, y2] = corners.at(at - 1);
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)) inside = !inside;
  });
  return inside;
}

/** The box around those points of all maps that lie within a limit, and how many of one map at most do not.
 * @param {Float32Array[]} maps @param {number[]} limit */
function boxWithin(maps, [leftmost, topmost, rightmost, bottommost] = [-Infinity, -Infinity, Infinity, Infinity]) {
  let [left, top, right, bottom, strays] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  for (const places of maps) {
    let outside = 0;
    for (let at = 0; at < places.length; at += 2) {
      const x = places[at];
      const y = places[at + 1];
      if (x < leftmost || x > rightmost || y < topmost || y > bottommost) {
        outside++;
        continue;
      }
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < top) top = y;
      if (y > bottom) bottom = y;
    }
    strays = Math.max(strays, outside);
  }
  return { left, top, right, bottom, strays };
}

/** By the rule of the window's camera: strays are far from the others, and too few to take the frame from them.
 * @param {Float32Array[]} maps */
function boxWithoutStrays(maps) {
  const count = maps[0].length / 2;
  if (count < 200) return boxWithin(maps);
  const sampled = Math.min(count, 1000);
  const smallIsland = Math.min(count / 80, 100);
  const tail = Math.round(Math.max(0.005, smallIsland / count) * sampled);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const samples = maps.map((places) => new Float32Array(sampled).map((_, s) => places[2 * Math.floor((s * count) / sampled) + axis]).sort());
    return [Math.min(...samples.map((each) => each[tail])), Math.max(...samples.map((each) => each.at(-1 - tail)))];
  });
  const reach = 0.3 * Math.max(right - left, bottom - top);
  const box = boxWithin(maps, [left - reach, top - reach, right + reach, bottom + reach]);
  return reach > 0 && box.strays <= Math.max(smallIsland, 10 + count / 2000) ? box : boxWithin(maps);
}

/** Brings the markup of viewer.html to life. `onSelect` hears of the points that the user selects.
 * @param {Document | ShadowRoot} root @param {(points: Uint32Array) => void} onSelect */
function createViewer(root, data, onSelect = () => {}) {
  const byId = (id) => root.getElementById(id);
  const canvas = byId("map");
  const context = canvas.getContext("2d", { willReadFrequently: true });
  const maps = data.maps.map((map) => (typeof map === "string" ? decode(map, Float32Array) : map));
  const count = maps[0].length / 2;
  const places = maps[0].slice();
  const rows = data.rows && unpack(data.rows);
  const columns = data.columns.map(unpackColumn);
  const idColumn = columns.find((column) => column.id);
  const view = { scale: 1, x: 0, y: 0, fitted: 1, steered: false };
  const map = {
    places,
    view,
    order: drawingOrder(count),
    edges: data.edges ? decode(data.edges, Uint32Array) : [],
    sizes: data.sizes && decode(data.sizes, Float32Array),
    colored: null, // a column
    selected: null, // a flag for each point
    times: data.times && { ...linkTimes(data.times.names, unpack(data.times.timeOf), unpack(data.times.thingOf)), now: data.times.shown },
    allPlaces: maps[0],
    pictures: data.pictures && lazyPictures(unpack(data.pictures.points), data.pictures.files, () => repaint()),
    hasIds: Boolean(idColumn),
    moving: false,
    lasso: [],
    names: [],
    frames: 0, // that have been painted
    screenX: (i) => places[2 * i] * view.scale + view.x,
    screenY: (i) => places[2 * i + 1] * view.scale + view.y,
    zoom: () => view.scale / view.fitted,
    nameOf: (i) => (idColumn ? idColumn.cells[idColumn.of[i]] : `Row ${(rows ? rows[i] : i) + (data.firstRow ?? 1)}`),
  };
  const { screenX, screenY, sizes, edges } = map;
  map.largestNodes = sizes && idColumn ? Array.from(map.order).sort((a, b) => sizes[b] - sizes[a]).slice(0, 3000) : [];

  function fit({ left, top, right, bottom, strays } = boxWithoutStrays(maps)) {
    byId("strays").hidden = strays === 0 || map.moving;
    byId("strays").textContent = `Show ${grouped(strays)} far ${strays === 1 ? "point" : "points"}`;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight - (maps.length > 1 || map.times ? 50 : 0)];
    view.scale = view.fitted = 0.92 * Math.min(width / (right - left || 1), height / (bottom - top || 1));
    view.x = (width - view.scale * (left + right)) / 2;
    view.y = (height - view.scale * (top + bottom)) / 2;
    view.steered = false;
  }

  let frame = 0;
  let rest = 0;

  /** A large map is drafted at once, and painted in full when it has rested. */
  function repaint() {
    clearTimeout(rest);
    frame ||= requestAnimationFrame(() => {
      frame = 0;
      paintMap(context, map, true);
      map.frames++;
      if (count > mostInMotion || edges.length > 10000) rest = setTimeout(() => paintMap(context, map, false), 300);
    });
  }

  /** A class, a search and a lasso all make the one selection. @param {?ArrayLike<number>} points */
  function showSelection(points) {
    map.selected = points && new Uint8Array(count);
    for (const i of points ?? []) map.selected[i] = 1;
    if (points && map.times) {
      const things = new Set(Array.from(points, (i) => map.times.thingOf[i]));
      map.selected = Uint8Array.from(map.times.thingOf, (thing) => things.has(thing));
    }
    byId("count").textContent = `${points ? `${grouped(points.length)} of ` : ""}${grouped(count)} points`;
    byId("hits").replaceChildren();
    for (const entry of byId("legend").children) entry.removeAttribute("aria-pressed");
    repaint();
  }

  /** @param {?(point: number) => boolean} isChosen */
  function select(isChosen) {
    const points = isChosen && map.order.filter(isChosen).sort();
    showSelection(points);
    onSelect(points ?? new Uint32Array());
    return points;
  }

  function listClasses() {
    const { colored } = map;
    const legend = byId("legend");
    legend.replaceChildren();
    if (colored?.scale) {
      Object.assign(element("div", "", legend), { className: "ramp" }).style.background = `linear-gradient(to right, ${colored.scale.ramp})`;
      const ends = Object.assign(element("div", "", legend), { className: "ends" });
      for (const end of [colored.scale.low, colored.scale.high]) element("small", end, ends);
    }
    if (!colored || colored.scale) return;
    if (colored.caveat) element("p", colored.caveat, legend);
    for (const c of colored.listed.filter((each) => colored.counts[each] > 0).slice(0, 1000)) {
      const entry = element("button", "", legend);
      element("i", "", entry).style.background = cssColor(colored.colors[c]);
      element("span", colored.cells[c] || "(blank)", entry).title = colored.cells[c];
      element("small", grouped(colored.counts[c]), entry);
      entry.onclick = () => {
        if (select(entry.hasAttribute("aria-pressed") ? null : (i) => colored.of[i] === c)) entry.setAttribute("aria-pressed", true);
      };
    }
  }

  function search() {
    const text = byId("search").value.trim().toLowerCase();
    const searched = text ? columns.filter((each) => !each.scale) : [];
    const matches = searched.map((column) => column.cells.map((cell) => cell.toLowerCase().includes(text)));
    const matchingColumn = (i) => searched.find((column, at) => matches[at][column.of[i]]);
    for (const i of select(text ? matchingColumn : null)?.subarray(0, 100) ?? []) {
      const column = matchingColumn(i);
      const hit = element("button", "", byId("hits"));
      const cell = column.cells[column.of[i]];
      element("span", column.id ? cell : `${map.nameOf(i)}: ${cell}`, hit).title = cell;
      hit.onclick = () => {
        if (map.times) Object.assign(byId("morph"), { value: map.times.timeOf[i] }).oninput();
        const [x, y] = [canvas.clientWidth / 2, canvas.clientHeight / 2];
        steer(Math.max(1, 4 / map.zoom()), screenX(i), screenY(i), x - screenX(i), y - screenY(i));
        describe(i, x, y);
      };
    }
  }

  function describe(point, x, y) {
    const card = byId("card");
    card.hidden = false;
    card.replaceChildren();
    if (map.pictures?.has(point)) element("div", "", card).append(map.pictures.get(point)().cloneNode());
    element("b", map.nameOf(point), card);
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

  /** @param {number} x @param {number} y */
  function hover(x, y) {
    let point = -1;
    for (let i = 0, least = 100; i < count; i++) {
      const square = (screenX(i) - x) ** 2 + (screenY(i) - y) ** 2;
      if (square < least && (!map.selected || map.selected[i])) [point, least] = [i, square];
    }
    if (point < 0) byId("card").hidden = true;
    else describe(point, x, y);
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
  canvas.onpointerdown = ({ pointerId, offsetX: x, offsetY: y, shiftKey }) => {
    canvas.setPointerCapture(pointerId);
    pressed.set(pointerId, [x, y]);
    if (shiftKey) map.lasso = [[x, y]];
    else hover(x, y);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    pressed.delete(event.pointerId);
    const corners = map.lasso.splice(0);
    if (corners.length > 0) select(corners.length > 2 ? (i) => isWithin(screenX(i), screenY(i), corners) : null);
  };
  canvas.onpointerleave = (event) => (byId("card").hidden ||= event.pointerType === "mouse");
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pressed.get(pointerId);
    if (!last) return hover(x, y);
    if (map.lasso.length > 0) return map.lasso.push([x, y]) && repaint();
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
  byId("strays").onclick = () => {
    fit(boxWithin(maps));
    view.steered = true;
    repaint();
  };

  byId("title").textContent = data.title;
  byId("search").oninput = search;
  const colorable = columns.filter((column) => column.colors);
  for (const column of colorable) element("option", column.name, byId("colorBy"));
  byId("coloring").hidden = colorable.length === 0;
  byId("colorBy").selectedIndex = Math.max(0, colorable.findIndex((column) => column.name === data.colorBy));
  byId("colorBy").onchange = () => {
    map.colored = colorable[byId("colorBy").selectedIndex] ?? null;
    listClasses();
    repaint();
  };
  byId("morphing").hidden = maps.length < 2 && !map.times;
  [byId("from").textContent, byId("to").textContent] = map.times ? ["", ""] : data.titles;
  const absentInSecond = data.absentInSecond ? unpack(data.absentInSecond) : [];
  byId("morph").oninput = () => {
    const share = byId("morph").value / 100;
    for (let at = 0; at < places.length; at++) places[at] = (1 - share) * maps[0][at] + share * maps[1][at];
    for (const i of share > 0.5 ? absentInSecond : []) places[2 * i] = NaN;
    repaint();
  };
  if (map.times) {
    addTimeSlider(byId, map.times, () => {
      placeAtTime(map.times, maps[0], places);
      repaint();
    });
  }

  function resize() {
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
    if (!view.steered) fit();
    repaint();
  }
  new ResizeObserver(resize).observe(canvas);
  resize();
  byId("colorBy").onchange();
  showSelection(data.selected ? unpack(data.selected) : null);

  /** For a map that is being made. @param {Float32Array} latest @param {boolean} moving */
  function move(latest, moving) {
    places.set((maps[0] = latest));
    map.moving = moving;
    if (!view.steered) fit();
    repaint();
  }
  return { byId, canvas, view, map, edges, screenX, screenY, move, showSelection };
}
