// The board: it draws what the server sends, and sends back the user's edits.

import { AddForm } from "./add_form.js";
import { Carrier } from "./carrying.js";
import { el, wallClock } from "./elements.js";
import { Lanes } from "./lanes.js";
import { footer, header, tray, verdict } from "./panels.js";

const TICK_MILLISECONDS = 10_000;
const CLICK_MILLISECONDS = 400;
const boards = new WeakMap();

class Board {
  header = el("div", { className: "bar" });
  lines = [el("div"), el("div")];
  tray = el("div", { className: "tray" });
  lanes = new Lanes();
  footer = el("div", { className: "bar" });
  form = new AddForm((edit) => this.send(edit));
  unanswered = [];
  number = 0;

  constructor(parent) {
    const status = el("div", { className: "status", role: "status" }, ...this.lines);
    const parts = [this.header, status, this.tray, this.lanes.element, this.footer];
    this.element = el("div", { className: "board" }, ...parts, this.form.element);
    this.carrier = new Carrier(this);
    this.element.addEventListener("keydown", (event) => this.key(event));
    this.lanes.element.addEventListener("dblclick", (event) => this.addAt(event));
    this.watchClicks();
    this.timer = setInterval(() => this.tick(), TICK_MILLISECONDS);
    parent.append(this.element);
  }

  // A picture from before the last edit would make its case jump back, so it is passed over.
  receive(data) {
    this.number = Math.max(this.number, data.answered);
    this.unanswered = this.unanswered.filter((edit) => edit.number > data.answered);
    if (this.unanswered.length) return;
    this.latest = structuredClone(data);
    this.form.answer(data);
    this.refresh();
  }

  // Drawing replaces the buttons, so it waits for a drag or a click to end.
  refresh() {
    if (this.data !== this.latest && !this.carrier.busy && !this.clicking) this.draw();
  }

  // A finger's click comes some time after it lifts, or never.
  watchClicks() {
    const listen = (type, handler) => this.element.addEventListener(type, handler);
    const release = (delay) => {
      clearTimeout(this.release);
      this.release = setTimeout(() => {
        this.clicking = false;
        this.refresh();
      }, delay);
    };
    listen("pointerdown", (event) => {
      clearTimeout(this.release);
      this.clicking = Boolean(event.target.closest(".bar, .switch"));
    });
    listen("click", () => release(0));
    for (const type of ["pointerup", "pointercancel", "pointerleave"]) {
      listen(type, () => release(CLICK_MILLISECONDS));
    }
  }

  send(edit) {
    this.unanswered.push({ ...edit, number: ++this.number });
    this.element.ariaBusy = "true";
    this.trigger("edits", [...this.unanswered]);
  }

  draw() {
    const focused = this.element.getRootNode().activeElement?.dataset.key;
    if (this.data?.chosen !== this.latest.chosen) this.typedTime = null;
    this.data = this.latest;
    this.element.ariaBusy = String(this.unanswered.length > 0);
    this.header.replaceChildren(...header(this));
    this.tray.replaceChildren(...tray(this));
    this.lanes.draw(this.data);
    this.footer.replaceChildren(...footer(this));
    this.lanes.countHidden();
    this.say(...verdict(this.data));
    if (focused && !this.form.element.open) this.focus(focused, { preventScroll: true });
  }

  // If the control is gone or disabled, the chosen case takes the focus.
  focus(key, options) {
    const controls = [...this.element.querySelectorAll("[data-key]:enabled")];
    const control = controls.find((other) => other.dataset.key === key);
    (control ?? this.element.querySelector(".chosen"))?.focus(options);
  }

  say(...lines) {
    lines.forEach(([text, className], k) => {
      const line = this.lines[k];
      if (line.textContent !== text) line.textContent = line.title = text;
      line.className = className;
    });
  }

  showGroup(group) {
    this.group = group;
    this.draw();
  }

  choose(id) {
    if (id !== this.latest.chosen) {
      this.latest = { ...this.latest, chosen: id };
      this.send({ kind: "choose", case: id });
    }
    this.draw();
    this.focus(`case ${id}`);
  }

  move(load, room, start) {
    const cases = load.cases.map((item) => item.id);
    for (const item of this.latest.cases.filter(({ id }) => cases.includes(id))) {
      Object.assign(item, { room, start: item.start + start - load.start });
    }
    this.send({ kind: "move", cases, room, start });
  }

  // Arrows go to the next name, the room's next case, or the nearest case of the next room.
  browse(handle, [down, right]) {
    const beside = down + right > 0 ? handle.nextElementSibling : handle.previousElementSibling;
    if (handle.dataset.name) return beside?.matches(".chip") && beside.focus();
    if (right) return beside?.matches(".case") && this.choose(beside.dataset.case);
    const { cases, rooms } = this.data;
    const from = cases.find(({ id }) => id === handle.dataset.case);
    const row = (item) => rooms.findIndex(({ name }) => name === item.room);
    const away = (item) => down * (row(item) - row(from));
    const gap = (item) => Math.abs(item.start - from.start);
    const beyond = cases.filter((item) => away(item) > 0);
    const [next] = beyond.sort((a, b) => away(a) - away(b) || gap(a) - gap(b));
    if (next) this.choose(next.id);
  }

  key(event) {
    event.stopPropagation(); // Streamlit would take typed letters for its shortcuts
    if (event.target.matches("input, select") || this.carrier.busy) return;
    if ((event.ctrlKey || event.metaKey) && event.key === "z") {
      event.preventDefault();
      this.send({ kind: "undo" });
    }
  }

  addAt(event) {
    const row = this.lanes.rowAt(event);
    const { rooms, step } = this.data;
    if (!rooms[row] || !event.target.matches(".track")) return;
    this.form.open(this.data, rooms[row].name, step * Math.round(this.lanes.timeAt(event) / step));
  }

  // The present only moves on, and not while somebody drags or types.
  tick() {
    const typing = globalThis.document.activeElement?.matches("input, textarea") ||
      this.element.querySelector("input:focus, dialog[open]");
    if (typing || this.carrier.busy || this.unanswered.length || !this.data?.follows) return;
    if (wallClock() > this.data.now) this.send({ kind: "follow", time: wallClock() });
  }

  remove() {
    clearInterval(this.timer);
    this.element.remove();
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (!boards.has(parentElement)) boards.set(parentElement, new Board(parentElement));
  const board = boards.get(parentElement);
  board.trigger = setTriggerValue;
  board.receive(data);
  return () => {
    board.remove();
    boards.delete(parentElement);
  };
}
