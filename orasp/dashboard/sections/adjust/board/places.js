// What can be carried, and where it may be put. A load is some cases, or a person.

import { clock } from "./elements.js";

const PULL_MINUTES = 15; // a drop this near to an allowed start is drawn to it

export function caseLoad(name, cases) {
  const sorted = cases.toSorted((a, b) => a.start - b.start);
  return { kind: "move", name, cases: sorted, room: sorted[0].room, start: sorted[0].start };
}

export function personLoad(kind, person, room) {
  return { kind, name: person.name, rooms: person.rooms, room, start: 0 };
}

// The spans in which the first case may start, so that every case is in an allowed place.
export function allowedSpans(load, row) {
  if (!load.cases[0].places[row]) return [];
  let common = [[-Infinity, Infinity]];
  for (const item of load.cases) {
    const offset = item.start - load.start;
    common = common
      .flatMap(([from, to]) =>
        item.places[row].spans.map((
          [a, b],
        ) => [Math.max(from, a - offset), Math.min(to, b - offset)])
      )
      .filter(([from, to]) => from <= to);
  }
  return common;
}

export function pulled(load, row, start) {
  const near = allowedSpans(load, row)
    .map(([from, to]) => Math.min(Math.max(start, from), to))
    .sort((a, b) => Math.abs(a - start) - Math.abs(b - start))[0];
  return Math.abs(near - start) <= PULL_MINUTES ? near : start;
}

// The board's rows: the rooms, and then the posts.
export function rowsOf(data) {
  return [...data.rooms, ...data.posts];
}

// Why the load may not go there, or "" if it may.
export function objection(load, rows, row, start) {
  const { name: room, post, person, able } = rows[row];
  if (post) {
    if (load.cases) return `${post} is a post, and takes no case`;
    if (load.name === person) return `${person} has ${post} already`;
    const why =
      "it needs its role, a shift that covers its start, and no other post or running case";
    return able.includes(load.name) ? "" : `${load.name} cannot take ${post}: ${why}`;
  }
  if (!load.cases) {
    const verb = load.kind === "direct" ? "direct" : "take";
    return load.rooms.includes(room) ? "" : `${room} has no case that ${load.name} may ${verb}`;
  }
  const misfit = load.cases.find((item) => {
    const time = start + item.start - load.start;
    return !item.places[row].spans.some(([from, to]) => from <= time && time <= to);
  });
  return misfit ? misfit.places[row].why : "";
}

export function destination(load, { name: room, post }, start) {
  if (post) return `${load.name} to the post ${post}`;
  if (load.cases) return `${load.name} to ${room} at ${clock(start)}`;
  return `${load.name} ${load.kind === "direct" ? "directs" : "takes"} ${room}`;
}
