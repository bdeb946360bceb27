// What surrounds the rooms: the cost, the verdict, the tray of names and the chosen case.

import { button, clock, distinct, el, minutesOf, wallClock } from "./elements.js";

const HINT = "Drag a case, or a name below, onto a room. " +
  "By keyboard: Space picks up, arrows move, Space drops, Esc puts back.";

export function header(board) {
  const { data } = board;
  const trend = data.change.startsWith("+") ? "bad" : "good";
  const cost = el(
    "div",
    { className: "cost" },
    "Expected cost ",
    el("b", {}, data.cost),
    data.change && el("span", { className: trend }, ` ${data.change}`),
  );
  const follow = () => board.send({ kind: "follow", time: data.follows ? null : wallClock() });
  const asPlanned = button("All others went as planned", () => board.send({ kind: "as_planned" }), {
    title: "Take the cases marked ! to have begun as planned. An export replaces these times",
  });
  return [
    cost,
    ...(data.asPlanned ? [asPlanned] : []),
    button("Follow the clock", follow, {
      ariaPressed: String(data.follows),
      title: "The day has begun: keep a line at the present time",
    }),
    button("Add a case", () => board.form.open(data)),
    button("Undo", () => board.send({ kind: "undo" }), { disabled: !data.canUndo }),
  ];
}

// Two lines, each a text and its tone: what was done, and the worst that is wrong.
export function verdict({ note, refused, broken, clashes, overdue }) {
  const done = note ? [note, refused ? "bad" : ""] : [HINT, "quiet"];
  const first = (lines) => lines[0] + (lines.length > 1 ? ` (${lines.length - 1} more below)` : "");
  if (broken.length) return [done, [`Breaks a rule: ${first(broken)}`, "bad"]];
  if (overdue.length) {
    return [done, [`${overdue.length} due but not started (!), and shown from now.`, "warn"]];
  }
  return [done, clashes.length ? [first(clashes), "warn"] : ["No rule is broken.", "good"]];
}

export function tray(board) {
  const { data } = board;
  const groups = Object.entries({
    surgeons: "Surgeons' lists",
    staff: data.direct.length ? "In the room" : "Anesthesiologists",
    direct: "Supervisors",
  }).filter(([group]) => data[group].length);
  if (!groups.some(([group]) => group === board.group)) board.group = groups[0]?.[0];
  const switches = groups.map(([group, label]) =>
    button(label, () => board.showGroup(group), { ariaPressed: String(group === board.group) })
  );
  const chips = (data[board.group] ?? []).map((entry) => chip(data, board.group, entry));
  if (chips.length) chips[0].tabIndex = 0;
  return [el("span", { className: "switch" }, ...switches), ...chips];
}

function chip(data, group, { name, colour, pattern = "", facts }) {
  const own = (group === "surgeons" ? data.cases : [...data.cases, ...data.holds]).filter((item) =>
    (group === "surgeons" ? item.surgeons : [item.person, item.supervisor]).includes(name)
  );
  const rooms = distinct(own.map((item) => item.room)).join(", ");
  const held = own.every((item) => !item.id) ? " for urgent cases" : "";
  const posts = data.posts.filter(({ person }) => group !== "surgeons" && person === name);
  const post = posts.map((item) => ` ${item.post}`).join(",");
  const free = post || (own.length ? held : facts.includes("on call") ? " on call" : " free");
  return el(
    "button",
    {
      className: colour ? "chip filled" : "chip",
      style: { backgroundColor: colour },
      title: distinct([facts, rooms]).join(" · "),
      tabIndex: -1,
      data: { name, key: `chip ${name}`, pattern },
    },
    name,
    free && el("small", {}, free),
  );
}

export function footer(board) {
  const { data } = board;
  const item = data.cases.find((other) => other.id === data.chosen);
  if (!item) return [];
  const present = () => (data.follows ? wallClock() : data.now ?? wallClock());
  const value = board.typedTime ?? clock(present());
  const time = el("input", { type: "time", value, data: { key: "time" } });
  time.oninput = () => (board.typedTime = time.value);
  const mark = (kind) => () => {
    const at = minutesOf(board.typedTime ?? "") ?? present();
    if (data.now === null && !board.typedTime) board.send({ kind: "follow", time: at });
    board.typedTime = null;
    board.send({ kind, case: item.id, time: at });
  };
  const cancel = () => board.send({ kind: "cancel", case: item.id });
  const state = item.state && (item.started ? item.state : `taken as ${item.state}`);
  const facts = distinct([item.id, `${item.room} at ${clock(item.start)}`, item.person, state]);
  const rest = facts.filter((fact) => fact !== item.title).join(" · ");
  return [
    el("div", { className: "subject" }, el("b", {}, item.title), ` ${rest}`),
    button("Started", mark("start"), { disabled: item.started }),
    button("Finished", mark("finish"), { disabled: !item.started || item.finished }),
    el("label", {}, "at ", time),
    button("Cancel case", cancel, { disabled: item.started }),
  ];
}
