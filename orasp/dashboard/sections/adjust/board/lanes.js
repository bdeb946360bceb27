// The rooms' rows, their cases, and the marks that show while something is carried.

import { clock, distinct, el } from "./elements.js";
import { allowedSpans, objection, rowsOf } from "./places.js";

const OVERLAP_MINUTES = 15; // cases that overlap by more are drawn one above the other
const SIGNS = { running: "▶ ", finished: "✓ " };

export class Lanes {
  element = el("div", { className: "lanes" });

  more = el("div", { className: "more" });

  tracks = [];

  constructor() {
    this.element.onscroll = () => this.countHidden();
    new globalThis.ResizeObserver(() => this.countHidden()).observe(this.element);
  }

  // Not every system shows a scroll bar.
  countHidden() {
    const { bottom } = this.element.getBoundingClientRect();
    const below = this.tracks.filter((track) => track.getBoundingClientRect().top > bottom - 20);
    this.more.dataset.words = below.length ? `${below.length} more below ↓` : "";
  }

  draw(data) {
    this.data = data;
    const starts = [...data.rooms.map((room) => room.opens), ...data.cases.map((c) => c.start)];
    const ends = [
      ...data.rooms.map((r) => r.closes),
      ...data.cases.map((c) => c.start + c.minutes),
    ];
    this.from = 30 * Math.floor((Math.min(...starts, data.now ?? Infinity) - 15) / 30);
    this.to = 60 * Math.ceil((Math.max(...ends, data.now ?? 0) + 30) / 60);
    this.hours = [];
    for (let time = 60 * Math.ceil(this.from / 60); time < this.to; time += 60) {
      this.hours.push(time);
    }
    this.tracks = [];
    const rows = rowsOf(data).map((row) => row.post ? this.postRow(row) : this.row(row));
    const minWidth = `${8 + 3.4 * this.hours.length}rem`;
    const { scrollTop, scrollLeft } = this.element;
    this.element.replaceChildren(
      el("div", { style: { minWidth } }, this.axis(), ...rows),
      this.more,
    );
    this.element.scrollTo(scrollLeft, scrollTop);
  }

  span(from, to = from) {
    const share = (minutes) => `${(100 * minutes) / (this.to - this.from)}%`;
    return { left: share(from - this.from), width: to > from ? share(to - from) : "" };
  }

  mark(className, from, to, ...children) {
    return el("div", { className, style: this.span(from, to) }, ...children);
  }

  axis() {
    const { now } = this.data;
    const clear = (time) => time > this.from && (now === null || Math.abs(time - now) > 50);
    const marks = this.hours.filter(clear).map((time) =>
      this.mark("hour", time, time, clock(time))
    );
    if (now !== null) marks.push(this.mark("hour present", now, now, `Now ${clock(now)}`));
    const track = el("div", { className: "track" }, ...marks);
    return el("div", { className: "row axis" }, el("div", { className: "label" }), track);
  }

  row(room) {
    const cases = this.data.cases.filter((c) => c.room === room.name);
    cases.sort((a, b) => a.start - b.start);
    const holds = this.data.holds.filter((hold) => hold.room === room.name);
    const ends = [];
    const bars = cases.map((item) => {
      const free = ends.findIndex((end) => end <= item.start + OVERLAP_MINUTES);
      const level = free < 0 ? ends.length : free;
      ends[level] = Math.max(item.start + item.minutes, item.start + OVERLAP_MINUTES + 1);
      return this.bar(item, level);
    });
    const track = el(
      "div",
      { className: "track", style: { minHeight: `calc(${ends.length || 1} * var(--row))` } },
      room.available && this.mark("open", room.opens, room.closes),
      ...this.hours.map((time) => this.mark("line", time)),
      ...holds.map((hold) => this.hold(hold, room, Math.max(0, ...ends))),
      ...bars,
      this.data.now !== null && this.mark("now", this.data.now),
    );
    this.tracks.push(track);
    const properties = { className: "row", role: "group", ariaLabel: room.name };
    return el("div", properties, this.label(room, [...cases, ...holds]), track);
  }

  // A post may outlast the rooms' hours, which alone set the scale.
  postRow({ post, person, opens, closes }) {
    const hours = `${clock(opens)} to ${clock(closes)}`;
    const words = person ? `${person}, ${hours}` : `Nobody, ${hours}: drag a name here`;
    const [from, to] = [Math.max(opens, this.from), Math.min(closes, this.to)];
    const track = el(
      "div",
      { className: "track", style: { minHeight: "var(--row)" } },
      from < to && this.mark(person ? "post" : "post bad", from, to, words),
      this.data.now !== null && this.mark("now", this.data.now),
    );
    this.tracks.push(track);
    const label = el(
      "div",
      { className: "label", title: `${post}: ${words}` },
      el("div", {}, el("b", {}, post), " · post"),
      el("small", {}, person || "nobody", from >= to && ` from ${clock(opens)}`),
    );
    return el("div", { className: "row", role: "group", ariaLabel: `Post ${post}` }, label, track);
  }

  // What is left of a hold, after the room's cases and the present.
  hold({ start }, room, lastEnd) {
    const from = Math.max(start, lastEnd, this.data.now ?? 0);
    return from < room.closes && this.mark("hold", from, room.closes, "Held for urgent cases");
  }

  label(room, cases) {
    const teams = cases.map((c) => c.supervisor ? `${c.person}/${c.supervisor}` : c.person);
    const idle = room.available ? "not in use" : "closed";
    const who = cases.length ? distinct(teams).join(", ") : idle;
    const name = el("div", {}, el("b", {}, room.name), room.zone && ` · ${room.zone}`);
    const title = `${room.name}: ${who}`;
    const parts = who.split(/(?<=\/)/).flatMap((part) => [part, el("wbr")]);
    return el("div", { className: "label", title }, name, el("small", {}, ...parts));
  }

  bar(item, level) {
    const late = this.data.overdue.includes(item.id);
    const chosen = item.id === this.data.chosen;
    const words = [
      distinct([item.title, item.id]).join(" "),
      `${item.room} at ${clock(item.start)}, ${item.minutes} min`,
      item.surgeons.join(" & "),
      item.person && `with ${item.person}`,
      item.supervisor && `under ${item.supervisor}`,
      item.pinned && "pinned",
      late ? "overdue" : item.state,
    ].filter(Boolean).join(" · ");
    const style = {
      ...this.span(item.start, item.start + item.minutes),
      top: `calc(${level} * var(--row) + 2px)`,
      backgroundColor: item.colour,
    };
    const owner = item.surgeons.join(" & ") || item.specialty;
    const flags = [item.state, late && "late", chosen && "chosen", item.pinned && "pinned"];
    return el(
      "button",
      {
        className: distinct(["case", ...flags]).join(" "),
        style,
        title: words,
        ariaLabel: words,
        tabIndex: chosen ? 0 : -1,
        data: { case: item.id, key: `case ${item.id}`, pattern: item.pattern },
      },
      el("b", {}, (late ? "! " : SIGNS[item.state] ?? "") + item.title),
      el("small", {}, clock(item.start), el("span", {}, ` ${owner}`)),
    );
  }

  // Grey the rooms, and the times, at which the load cannot start.
  shade(load) {
    const ids = load.cases?.map((item) => item.id) ?? [];
    for (const bar of this.element.querySelectorAll(".case")) {
      bar.classList.toggle("lifted", ids.includes(bar.dataset.case));
    }
    this.tracks.forEach((track, row) => {
      const reason = objection(load, rowsOf(this.data), row, load.start);
      const whole = reason ? [] : [[this.from, this.to]];
      const spans = load.cases ? allowedSpans(load, row) : whole;
      const edges = [this.from, ...spans.flat(), this.to];
      for (let k = 0; k < edges.length; k += 2) {
        if (edges[k] < edges[k + 1]) track.append(this.mark("forbidden", edges[k], edges[k + 1]));
      }
      track.parentElement.classList.toggle("barred", !spans.length);
    });
  }

  // Outline where the load would land. A row of null is nowhere.
  preview(load, row, start, refused) {
    this.element.querySelectorAll(".ghost").forEach((ghost) => ghost.remove());
    if (row === null) return null;
    const look = refused ? "ghost refused" : "ghost";
    const ghosts = load.cases?.map((item) => {
      const time = start + item.start - load.start;
      return this.mark(look, time, time + item.minutes, clock(time));
    }) ?? [this.mark(`${look} whole`, this.from, this.to, el("span", {}, load.name))];
    this.tracks[row].append(...ghosts);
    return ghosts[0];
  }

  rowAt({ clientX: x, clientY: y }) {
    const view = this.element.getBoundingClientRect();
    if (x < view.left || x > view.right || y < view.top || y > view.bottom) return null;
    const row = this.tracks.findIndex((track) => {
      const box = track.parentElement.getBoundingClientRect();
      return box.top <= y && y <= box.bottom;
    });
    return row < 0 ? null : row;
  }

  timeAt({ clientX }) {
    const box = this.tracks[0].getBoundingClientRect();
    return this.from + ((clientX - box.left) / box.width) * (this.to - this.from);
  }

  // Scroll while the pointer is at an edge. Says whether anything moved.
  creep({ clientX: x, clientY: y }) {
    const view = this.element.getBoundingClientRect();
    const speed = (at, low, high) => 10 * ((at > high - 24) - (at < low + 24 && at > low));
    const { scrollTop, scrollLeft } = this.element;
    const bottom = Math.min(view.bottom, globalThis.innerHeight);
    this.element.scrollBy(speed(x, view.left, view.right), speed(y, view.top, bottom));
    return scrollTop !== this.element.scrollTop || scrollLeft !== this.element.scrollLeft;
  }
}
