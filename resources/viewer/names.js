// Chooses where names stand, by the rules of the window: on or beside their own group, with a leader line, or not at all.

/** @typedef {{x: number, y: number, group: number}} Member */
/** @typedef {{text: string, x: number, y: number, half: number, leader?: Member, finer?: boolean}} Name */

const mostNames = 20;
const nameHeight = 16;

/** A member in the middle of a group's densest part, or null if others are as much at home there.
 * @param {Member[]} own @param {Member[]} all @param {number} reach */
function heartOf(own, all, reach) {
  const square = (a, b) => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;
  const sample = own.slice(0, 200);
  const company = (at) => sample.reduce((sum, other) => sum + Math.max(0, 1 - square(at, other) / reach ** 2), 0);
  const scored = sample.slice(0, 40).map((member) => [company(member), member]);
  const heart = scored.reduce((best, each) => (each[0] > best[0] ? each : best))[1];
  const limit = sample.map((member) => square(member, heart)).sort((a, b) => a - b)[sample.length >> 2];
  const near = all.filter((member) => square(member, heart) <= limit);
  const purity = near.filter((member) => member.group === heart.group).length / near.length;
  return purity >= Math.min(0.85, 0.35 + (0.65 * own.length) / all.length) ? heart : null;
}

/** @param {Name} name @param {Name[]} placed @param {{width: number, height: number}} room */
function isFree({ x, y, half }, placed, room) {
  const inside = x >= half && x <= room.width - half && y >= nameHeight && y <= room.height - nameHeight;
  const overlaps = (other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < nameHeight + 2;
  return inside && !placed.some((other) => overlaps(other) || leaderCrosses(other, { x, y, half }));
}

/** Whether one name's leader, if it has one, runs through another name or close by. @param {Name} led @param {Name} name */
function leaderCrosses(led, name) {
  for (let step = 0; led.leader && step <= 20; step++) {
    const [x, y] = [led.x + ((led.leader.x - led.x) * step) / 20, led.y + ((led.leader.y - led.y) * step) / 20];
    if (Math.abs(x - name.x) < name.half + 3 && Math.abs(y - name.y) < nameHeight / 2 + 3) return true;
  }
  return false;
}

/** Tries rings of places around the heart. @param {Name} name @param {Member} heart @param {Member[]} all @returns {?Name} */
function placeName(name, heart, all, placed, room) {
  let best = null;
  for (const ring of [0, 14, 30, 55, 90]) {
    for (let turn = 0; turn < (ring ? 8 : 1); turn++) {
      const [right, down] = [Math.cos((turn * Math.PI) / 4), Math.sin((turn * Math.PI) / 4)];
      const tried = { ...name, x: heart.x + right * (ring && ring + name.half), y: heart.y + down * ring };
      if (!isFree(tried, placed, room)) continue;
      let [own, others, least, nearest] = [0, 0, Infinity, null];
      for (const member of all) {
        const [across, up] = [Math.abs(member.x - tried.x), Math.abs(member.y - tried.y)];
        if (across < name.half && up < nameHeight / 2) member.group === heart.group ? own++ : others++;
        if (across ** 2 + up ** 2 < least) [least, nearest] = [across ** 2 + up ** 2, member];
      }
      const isHome = nearest.group === heart.group && others <= own / 5 && ring <= 30;
      if (!isHome && (ring === 0 || own + others > 2)) continue;
      if (!isHome && placed.some((other) => leaderCrosses({ ...tried, leader: heart }, other))) continue;
      const cost = ring / 100 + (isHome ? (20 * own) / all.length : 1);
      if (!best || cost < best.cost) best = { ...tried, cost, leader: isHome ? undefined : heart };
    }
  }
  return best;
}

/** Adds names to `placed`, for the groups with most members first.
 * @param {Member[]} members a random sample of the points in view
 * @param {(group: number, inView: number) => ?{text: string, half: number}} describe null for a group that gets no name */
function nameGroups(members, describe, placed, room) {
  const groups = new Map();
  for (const member of members) groups.get(member.group)?.push(member) ?? groups.set(member.group, [member]);
  for (const own of [...groups.values()].sort((a, b) => b.length - a.length).slice(0, 4 * mostNames)) {
    const name = placed.length < mostNames && own.length > 1 && describe(own[0].group, own.length);
    const heart = name && heartOf(own, members, Math.sqrt(room.width * room.height) / 7);
    const found = heart && placeName(name, heart, members, placed, room);
    if (found) placed.push(found);
  }
}
