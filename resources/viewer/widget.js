// The viewer as a notebook's widget, with the switches between t-SNE and UMAP. `markup` is defined ahead of this file.

/** What the kernel sent as binary, which may begin at any byte of its message. @param {DataView} bytes */
const arrayOf = (bytes, ArrayType) => new ArrayType(bytes?.byteLength ? bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.byteLength) : 0);

/** A button for each side of a difference, and between them one for a value of neither side.
 * @returns {(value: string) => void} shows the value that is in force */
function addSwitch(parent, { name, tsne, umap }, titles, model) {
  const values = [umap, "", tsne];
  const buttons = ["umap", "neither", "tsne"].map((side, at) => {
    const button = Object.assign(element("button", titles?.[at] ?? values[at], parent), { className: side });
    button.onclick = () => values[at] && model.send({ change: { [name]: values[at] } });
    return button;
  });
  return (value) => {
    if (!values.includes(value)) buttons[1].textContent = values[1] = value;
    buttons[1].hidden = Boolean(titles) && value !== "row";
    buttons.forEach((button, at) => button.setAttribute("aria-pressed", values[at] === value));
  };
}

/** The track between the two ends of normalization. @returns {(value: string) => void} shows where it stands */
function addDial(parent, model) {
  const track = Object.assign(element("input", "", parent), { id: "dial", type: "range", min: 0, max: 1, step: 0.01 });
  track.setAttribute("aria-label", "Dial from UMAP to t-SNE");
  let continues = false;
  track.oninput = () => {
    model.send({ change: { normalize: track.value }, continues });
    continues = true;
  };
  track.onchange = () => (continues = false);
  parent.lastChild.previousSibling.before(track);
  return (value) => {
    if (!track.matches(":active")) track.value = { off: 0, on: 1, row: 1 }[value] ?? value;
  };
}

/** @returns {(frame: object) => void} shows how the run stands */
function addControls(root, model) {
  const byId = (id) => root.getElementById(id);
  const shows = model.get("differences").map((difference) => {
    const { name, title, help } = difference;
    const isMain = name === "normalize";
    const row = isMain ? byId("main") : element("div", "", byId("differences"));
    if (!isMain) element("span", title, row);
    const buttons = isMain ? row : Object.assign(element("div", "", row), { className: "switch" });
    const show = addSwitch(buttons, difference, isMain ? ["UMAP", "", "t-SNE"] : null, model);
    const showDial = isMain ? addDial(row, model) : null;
    return ({ values, idle }) => {
      show(values[name]);
      showDial?.(values[name]);
      row.classList.toggle("idle", Boolean(idle[name]));
      row.title = idle[name] || help;
    };
  });
  byId("more").onclick = () => byId("more").setAttribute("aria-expanded", !(byId("differences").hidden = !byId("differences").hidden));
  byId("label").onkeydown = ({ key, target }) => {
    if (key !== "Enter") return;
    model.send({ label: target.value.trim() });
    target.value = "";
  };
  byId("restart").onclick = () => model.send({ command: "restart" });
  byId("play").onclick = () => model.send({ command: model.get("frame").paused ? "play" : "pause" });

  let shown = "";
  return ({ number, places, progress, ...frame }) => {
    byId("progress").textContent = progress;
    if (shown === (shown = JSON.stringify(frame))) return;
    for (const show of shows) show(frame);
    byId("error").textContent = frame.error;
    byId("play").textContent = frame.paused ? "Play" : "Pause";
    byId("play").disabled = !frame.moving && !frame.paused;
    const [summary, list] = byId("notes").children;
    byId("notes").hidden = frame.notes.length === 0;
    summary.textContent = frame.notes.length === 1 ? frame.notes[0] : `${frame.notes.length} notes on what was guessed or changed`;
    list.replaceChildren();
    for (const note of frame.notes.length > 1 ? frame.notes : []) element("p", note, list);
  };
}

/** A column of which the browser has only the name. The kernel sends its values when it is chosen to color by. */
const awaitedColumn = (name) => ({ name, cells: [], of: { bytes: 1, data: "" }, colors: "AAAAAA==" });

/** @param {string[]} names of the choices under "Color by" @returns {() => void} colors the map as the model says */
function addColoring({ byId, map }, names, model) {
  const choice = byId("colorBy");
  choice.addEventListener("change", () => {
    model.set("color_by", names[choice.selectedIndex]);
    model.save_changes();
  });
  return () => {
    choice.selectedIndex = Math.max(0, names.indexOf(model.get("color_by")));
    choice.onchange();
    if (map.colored && map.colored.name === model.get("coloring").name) {
      Object.assign(map.colored, unpackColumn(model.get("coloring")));
      choice.onchange();
    }
    if (map.colored?.of.length === 0) map.colored = null;
  };
}

/** @returns {() => void} lets go of the model */
function fill(el, model) {
  element("style", `.${model.get("still_class")} { display: none !important; }`, el);
  const host = element("div", "", el);
  const root = host.attachShadow({ mode: "open" });
  root.innerHTML = markup;
  root.getElementById("viewer").style.height = `${model.get("height")}px`;
  host.dataset.lmSuppressShortcuts = true; // or JupyterLab would take the keys that are typed into the search

  const { count } = model.get("frame");
  let selecting = false;
  const given = model.get("data").columns;
  const offered = model.get("offered");
  const plain = offered.length > 0 && !given.some((column) => column.colors) ? [""] : []; // the choice of no coloring
  const columns = [...given, ...[...plain, ...offered].map(awaitedColumn)];
  const data = { ...model.get("data"), columns, maps: [new Float32Array(2 * count)] };
  const viewer = createViewer(root, data, (points) => {
    selecting = true;
    model.set("selected", new DataView(points.buffer));
    model.save_changes();
    selecting = false;
  });
  host.viewer = viewer; // for the browser's console

  const showColoring = addColoring(viewer, columns.filter((column) => column.colors).map(({ name }) => name), model);
  const showControls = addControls(root, model);
  const listeners = {
    "change:frame": () => {
      const frame = model.get("frame");
      const places = arrayOf(frame.places, Float32Array);
      showControls(frame);
      if (places.length === 2 * count) viewer.move(places, frame.moving);
      // Each answer makes the notebook redraw the kernel's status, so most frames get none.
      if (frame.moving && frame.number % 3 === 0) requestAnimationFrame(() => model.send({ painted: frame.number }));
    },
    "change:color_by": showColoring,
    "change:coloring": showColoring,
    "change:selected": () => {
      const points = arrayOf(model.get("selected"), Uint32Array);
      root.getElementById("label").hidden = points.length === 0;
      if (!selecting) viewer.showSelection(points.length > 0 ? points : null);
    },
  };
  for (const [event, listener] of Object.entries(listeners)) {
    model.on(event, listener);
    listener();
  }
  return () => Object.entries(listeners).forEach(([event, listener]) => model.off(event, listener));
}

/** Other data brings other columns to color by, and may bring other rows. */
function render({ model, el }) {
  let release = fill(el, model);
  const again = () => {
    release();
    el.replaceChildren();
    release = fill(el, model);
  };
  model.on("change:data", again);
  return () => {
    release();
    model.off("change:data", again);
  };
}

export default { render };
