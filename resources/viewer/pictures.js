// A page's pictures, of which the map shows as many as fit without touching.

const pictureSide = 44;

/** Each is decoded when it is first asked for. @returns {Map<number, () => HTMLImageElement>} by their points */
function lazyPictures(points, files, onload) {
  const images = [];
  const imageAt = (at) => (images[at] ??= Object.assign(new Image(), { onload, src: `data:image/jpeg;base64,${files[at]}` }));
  return new Map(files.flatMap((file, at) => (file ? [[points[at], () => imageAt(at)]] : [])));
}

/** The grid moves with the map, so dragging changes no picture. Each cell shows one of its commonest color. */
function paintPictures(context, map) {
  const { colored, view, screenX, screenY } = map;
  const cell = 1.3 * pictureSide * 2 ** ((((2 * Math.log2(view.scale)) % 1) + 1) % 1 / 2);
  const cells = new Map();
  for (const i of map.pictures.keys()) {
    const [x, y] = [screenX(i), screenY(i)];
    if ((map.selected && !map.selected[i]) || !(x > -cell && y > -cell && x < context.canvas.clientWidth + cell && y < context.canvas.clientHeight + cell)) continue;
    const [left, top] = [view.x + cell * Math.floor((x - view.x) / cell), view.y + cell * Math.floor((y - view.y) / cell)];
    const key = `${left} ${top}`;
    if (!cells.has(key)) cells.set(key, { left, top, point: i, lead: 0 });
    const own = cells.get(key);
    if (own.lead === 0) own.point = i;
    own.lead += !colored || colored.of[i] === colored.of[own.point] ? 1 : -1;
  }
  context.lineWidth = 2;
  for (const { left, top, point } of cells.values()) {
    const image = map.pictures.get(point)();
    if (!image.naturalWidth) continue;
    const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) => (pictureSide * side) / Math.max(image.naturalWidth, image.naturalHeight));
    const within = (middle, side, start) => Math.max(start + 2, Math.min(middle - side / 2, start + cell - side - 2));
    const box = [within(screenX(point), width, left), within(screenY(point), height, top), width, height];
    context.drawImage(image, ...box);
    context.strokeStyle = colored ? cssColor(colored.colors[colored.of[point]]) : "#0072b2";
    context.strokeRect(...box);
  }
}
