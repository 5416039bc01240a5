// A map over times: where its things are at any moment, and the trails that the selected ones leave.

const mostTrails = 300;
const mostNamedTrails = 12;

/** Each point gets its thing's point at the next time, or -1. @param {ArrayLike<number>} timeOf @param {ArrayLike<number>} thingOf */
function linkTimes(names, timeOf, thingOf) {
  const byThing = Uint32Array.from(timeOf, (_, i) => i).sort((a, b) => thingOf[a] - thingOf[b] || timeOf[a] - timeOf[b]);
  const after = new Int32Array(timeOf.length).fill(-1);
  for (let at = 1; at < byThing.length; at++) {
    const [one, next] = [byThing[at - 1], byThing[at]];
    if (thingOf[one] === thingOf[next] && timeOf[one] + 1 === timeOf[next]) after[one] = next;
  }
  return { names, timeOf, thingOf, byThing, after, now: 0 };
}

/** Only the rows of the nearest time have a place. @param {Float32Array} all @param {Float32Array} places */
function placeAtTime({ timeOf, after, now }, all, places) {
  const [first, nearest] = [Math.floor(now), Math.round(now)];
  for (let i = 0; i < timeOf.length; i++) for (const axis of [0, 1]) places[2 * i + axis] = timeOf[i] === nearest ? all[2 * i + axis] : NaN;
  for (let i = 0; i < timeOf.length; i++) {
    if (timeOf[i] !== first || after[i] < 0) continue;
    for (const axis of [0, 1]) places[2 * (nearest === first ? i : after[i]) + axis] = all[2 * i + axis] + (now - first) * (all[2 * after[i] + axis] - all[2 * i + axis]);
  }
}

/** @returns {boolean} whether it has named them, as it does a few. @param {Float32Array} all */
function paintTrails(context, map, all) {
  const { times, view, colored, screenX, screenY } = map;
  const trails = new Map();
  for (const i of map.selected ? times.byThing : []) {
    if (!map.selected[i] || (trails.size >= mostTrails && !trails.has(times.thingOf[i]))) continue;
    if (!trails.has(times.thingOf[i])) trails.set(times.thingOf[i], []);
    trails.get(times.thingOf[i]).push(i);
  }
  const few = trails.size <= mostNamedTrails;
  Object.assign(context, { lineJoin: "round", textAlign: "center", textBaseline: "middle", font: "bold 13px system-ui, sans-serif", fillStyle: "#20242a" });
  for (const rows of trails.values()) {
    const head = rows.find((i) => !Number.isNaN(screenX(i)));
    Object.assign(context, { lineWidth: few ? 1.8 : 1, strokeStyle: (colored ? cssColor(colored.colors[colored.of[head ?? rows[0]]]) : "#0072b2") + (few ? "cc" : "59") });
    context.beginPath();
    for (const i of rows) if (times.timeOf[i] <= times.now) context.lineTo(all[2 * i] * view.scale + view.x, all[2 * i + 1] * view.scale + view.y);
    if (head !== undefined) context.lineTo(screenX(head), screenY(head));
    context.stroke();
    if (few && map.hasIds && head !== undefined) context.fillText(map.nameOf(head), screenX(head), screenY(head) - 14);
  }
  return few && map.hasIds && trails.size > 0;
}

/** Makes the viewer's slider one of time, with a button that plays. @param {() => void} show paints the map at `times.now` */
function addTimeSlider(byId, times, show) {
  const slider = Object.assign(byId("morph"), { max: times.names.length - 1, step: "any", ariaLabel: "Time" });
  const button = Object.assign(byId("playTimes"), { hidden: false });
  let playing = 0;
  const goTo = (time) => {
    slider.value = times.now = time;
    byId("from").textContent = times.names[Math.round(time)];
    button.textContent = playing ? "Pause" : "Play";
    show();
  };
  const stop = () => {
    cancelAnimationFrame(playing);
    playing = 0;
    goTo(Math.round(times.now));
  };
  button.onclick = () => {
    if (playing) return stop();
    const last = times.names.length - 1;
    const [began, from] = [performance.now(), times.now < last ? times.now : 0];
    const step = () => {
      playing = requestAnimationFrame(step);
      goTo(Math.min(last, from + (performance.now() - began) / Math.min(1500, Math.max(100, 10000 / last))));
      if (times.now >= last) stop();
    };
    step();
  };
  slider.oninput = () => {
    cancelAnimationFrame(playing);
    playing = 0;
    goTo(slider.valueAsNumber);
  };
  slider.onchange = stop;
  slider.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    goTo(Math.max(0, Math.min(times.names.length - 1, Math.round(times.now) + step)));
  };
  goTo(times.now);
}
