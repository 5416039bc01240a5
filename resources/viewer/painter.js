// Paints a map on a canvas: its edges, its points and its names.

const mostInMotion = 100000;

/** 0 to count − 1, shuffled, so that no class hides another and any first part is a fair sample. @param {number} count */
function drawingOrder(count) {
  const order = Uint32Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1, seed = 1; i > 0; i--) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (i + 1);
    const own = order[i];
    order[i] = order[other];
    order[other] = own;
  }
  return order;
}

/** Blends discs into the pixels, since a canvas takes far too long over a million arcs. */
function blendDiscs({ data, width, height }, { colored, sizes, places, view }, points, { usual, opacity, least, faint }) {
  const pixels = new Int32Array(data.buffer); // as ABGR
  const [scale, left, top] = [view.scale * devicePixelRatio, view.x * devicePixelRatio - 0.5, view.y * devicePixelRatio - 0.5];
  const fullShare = 256 * opacity;
  for (let at = 0; at < points.length; at++) {
    const i = points[at];
    const x = places[2 * i] * scale + left;
    const y = places[2 * i + 1] * scale + top;
    const reach = Math.max(least, sizes ? usual * sizes[i] : usual) + 0.5;
    if (!(x > -reach && y > -reach && x < width + reach && y < height + reach)) continue;
    const color = faint ? 0xd9dce0 : colored ? colored.colors[colored.of[i]] | 0 : 0x0072b2;
    const outer = ((color >> 16) & 0xff) | ((color & 0xff) << 16); // red and blue are blended in one product
    const firstColumn = x < reach ? 0 : ((x - reach) | 0) + 1;
    const lastColumn = Math.min(width - 1, (x + reach) | 0);
    const lastRow = Math.min(height - 1, (y + reach) | 0);
    for (let row = y < reach ? 0 : ((y - reach) | 0) + 1; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const cover = reach - Math.sqrt((column - x) * (column - x) + (row - y) * (row - y));
        const share = ((Math.abs(cover) - Math.abs(cover - 1) + 1) * 0.5 * fullShare) | 0; // limited to 0 to 1, with no branch
        const under = pixels[row * width + column];
        const outerSum = Math.imul(outer, share) + Math.imul(under & 0xff00ff, 256 - share) + 0x800080;
        const greenSum = Math.imul(color & 0xff00, share) + Math.imul(under & 0xff00, 256 - share) + 0x8000;
        pixels[row * width + column] = 0xff000000 | ((outerSum >>> 8) & 0xff00ff) | ((greenSum >>> 8) & 0xff00);
      }
    }
  }
}

function paintPoints(context, map, shown) {
  const { colored } = map;
  const image = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  const crowd = shown / (map.times?.names.length ?? 1);
  const usual = devicePixelRatio * Math.min(6, Math.max(0.6, 30 * crowd ** -0.3) * map.zoom() ** 0.45, 5.5 * map.zoom());
  const opacity = Math.min(0.9, Math.max(0.45, 1.35 - 0.145 * Math.log10(crowd)));
  const order = map.order.slice(0, shown);
  if (colored?.scale?.highOnTop) order.sort((a, b) => colored.of[a] - colored.of[b]);
  blendDiscs(image, map, order, { usual, opacity, least: 0, faint: map.selected !== null });
  if (map.selected) {
    const chosen = map.order.filter((i) => map.selected[i]).subarray(0, shown);
    blendDiscs(image, map, chosen, { usual, opacity, least: chosen.length < 500 ? 3.5 * devicePixelRatio : 0, faint: false });
  }
  context.putImageData(image, 0, 0);
}

/** Of a network's largest nodes, or else of the classes in view and, from close by, of the finer clusters. @returns {Name[]} */
function chooseNames(context, map) {
  const { colored, screenX, screenY } = map;
  const room = { width: context.canvas.clientWidth, height: context.canvas.clientHeight };
  const measured = (whole) => {
    const text = whole.length > 36 ? whole.slice(0, 35) + "…" : whole;
    return { text, half: context.measureText(text).width / 2 + 4 };
  };
  const placed = [];
  for (const i of map.largestNodes) {
    const [x, y] = [screenX(i), screenY(i) - 9 - 5 * map.sizes[i]];
    if ((map.selected && !map.selected[i]) || x < 0 || y < 0 || x > room.width || y > room.height) continue;
    const name = { ...measured(map.nameOf(i)), x, y };
    if (isFree(name, placed, room) && placed.push(name) >= 2 * mostNames) break;
  }
  if (map.largestNodes.length > 0 || !colored || colored.scale) return placed;

  const inView = [];
  let scanned = 0;
  for (; scanned < Math.min(map.order.length, 300000) && inView.length < 3000; scanned++) {
    const i = map.order[scanned];
    if (screenX(i) >= 0 && screenY(i) >= 0 && screenX(i) <= room.width && screenY(i) <= room.height) inView.push(i);
  }
  const membersOf = (column) => inView.map((i) => ({ x: screenX(i), y: screenY(i), group: column.of[i] }));
  const fillsView = (count) => map.zoom() <= 1.01 || 50 * count >= inView.length;
  const isMostlyInView = (c, count) => (count / scanned) * map.order.length >= colored.counts[c] / 2;
  const ofClass = (c, count) => colored.cells[c] && (fillsView(count) || isMostlyInView(c, count)) && measured(colored.cells[c].replace(/^\d+ · /, ""));
  nameGroups(membersOf(colored), ofClass, placed, room);
  if (colored.finer && map.zoom() >= 1.7) {
    const { cells } = colored.finer;
    const isNew = (text) => !placed.some((name) => name.text.endsWith(text));
    nameGroups(membersOf(colored.finer), (c, count) => cells[c] && fillsView(count) && isNew(cells[c]) && { ...measured(cells[c]), finer: true }, placed, room);
  }
  return placed;
}

/** @returns {Name[]} those that it has painted */
function paintNames(context, map) {
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", fillStyle: "#20242a", font: "13px system-ui, sans-serif" });
  const names = chooseNames(context, map);
  for (const { text, x, y, half, leader, finer } of names) {
    if (leader) {
      Object.assign(context, { lineWidth: 0.8, strokeStyle: "#20242a99" });
      context.beginPath();
      context.moveTo(Math.max(x - half, Math.min(leader.x, x + half)), y + Math.max(-8, Math.min(leader.y - y, 8)));
      context.lineTo(leader.x, leader.y);
      context.stroke();
    }
    Object.assign(context, { lineWidth: 4, strokeStyle: "#ffffffe0", font: `${finer ? "italic 12px" : "13px"} system-ui, sans-serif` });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
  return names;
}

/** A draft has only some of a large map's points and edges. @param {boolean} draft */
function paintMap(context, map, draft) {
  const { edges, screenX, screenY } = map;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, context.canvas.clientWidth + 1, context.canvas.clientHeight + 1);
  const stride = draft ? Math.ceil(edges.length / 10000) : 1;
  context.lineWidth = 1;
  context.strokeStyle = `rgba(32, 36, 42, ${Math.min(0.3, Math.max(0.04, 6 / Math.sqrt(edges.length + 1)))})`;
  for (let e = 0; e < edges.length; e += 2 * stride) {
    context.beginPath();
    context.moveTo(screenX(edges[e]), screenY(edges[e]));
    context.lineTo(screenX(edges[e + 1]), screenY(edges[e + 1]));
    context.stroke();
  }
  paintPoints(context, map, draft ? Math.min(map.order.length, mostInMotion) : map.order.length);
  if (map.pictures) paintPictures(context, map);
  const namesTrails = map.times && paintTrails(context, map, map.allPlaces);
  map.names = map.moving || namesTrails ? [] : paintNames(context, map);
  if (map.lasso.length > 0) {
    Object.assign(context, { lineWidth: 1, strokeStyle: "#20242a", fillStyle: "#20242a18" });
    context.beginPath();
    for (const [x, y] of map.lasso) context.lineTo(x, y);
    context.fill();
    context.stroke();
  }
}
