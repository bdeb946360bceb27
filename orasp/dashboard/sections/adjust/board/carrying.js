// Picking up, carrying and dropping, by mouse, touch or keys.

import { caseLoad, destination, objection, personLoad, pulled, rowsOf } from "./places.js";

const DRAG_PIXELS = 6;
const BEGUN =
  "What has begun stays where it is. To plan afresh, turn off “The day has begun” below.";
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export class Carrier {
  load = null;
  press = null;

  constructor(board) {
    this.board = board;
    this.lanes = board.lanes;
    const listen = (type, handler) => board.element.addEventListener(type, handler.bind(this));
    listen("pointerdown", this.down);
    listen("pointermove", this.move);
    listen("pointerup", this.up);
    listen("pointercancel", () => this.press && this.putBack());
    listen("keydown", this.key);
    listen("focusout", () => this.load && !this.press && this.putBack());
    // Keep the focus, and so the load, while a room is clicked to drop it there.
    listen("mousedown", (event) => this.load && event.preventDefault());
  }

  get busy() {
    return Boolean(this.load || this.press);
  }

  loadOf({ dataset }) {
    const { data, group } = this.board;
    if (dataset.name && group !== "surgeons") {
      const person = data[group].find(({ name }) => name === dataset.name);
      return personLoad(group, person, person.rooms[0] ?? data.rooms[0].name);
    }
    const cases = data.cases.filter((item) =>
      !item.state && (item.id === dataset.case || item.surgeons.includes(dataset.name))
    );
    if (!cases.length) return null;
    return caseLoad(dataset.name ? `The list of ${dataset.name}` : cases[0].title, cases);
  }

  pickUp(handle) {
    this.load = this.loadOf(handle);
    if (!this.load) return this.board.say([BEGUN, "warn"]);
    handle.classList.add("held");
    this.lanes.shade(this.load);
    this.aim(this.board.data.rooms.findIndex((r) => r.name === this.load.room), this.load.start);
  }

  aim(row, start) {
    const rows = rowsOf(this.board.data);
    Object.assign(this, { row, start });
    this.objection = row === null ? "" : objection(this.load, rows, row, start);
    const where = row === null
      ? `${this.load.name}: drop on a room, or let go here to change nothing.`
      : destination(this.load, rows[row], start);
    this.board.say([where, ""], [this.objection && `Not there: ${this.objection}.`, "bad"]);
    return this.lanes.preview(this.load, row, start, this.objection);
  }

  // A case keeps its time while it is dragged straight up or down.
  aimAt(event) {
    const { load, lanes } = this;
    const row = lanes.rowAt(event);
    if (row === null || !load.cases) return this.aim(row, load.start);
    const { step } = this.board.data;
    const time = lanes.timeAt(event) - (this.press?.grip ?? 0);
    const stays = Math.abs(time - load.start) < 0.8 * step || time < lanes.from;
    this.aim(row, pulled(load, row, stays ? load.start : step * Math.round(time / step)));
  }

  drop() {
    const { load, row, start, objection: reason, board } = this;
    const { name: room, post } = rowsOf(board.data)[row] ?? {};
    const stays = start === load.start && load.cases?.every((item) => item.room === room);
    this.load = this.press = null;
    if (room && !reason && !stays) {
      if (load.cases) board.move(load, room, start);
      else board.send({ kind: post ? "post" : load.kind, person: load.name, room });
    }
    board.draw();
    if (reason) board.say([`Not there: ${reason}. Nothing has changed.`, "bad"]);
  }

  putBack() {
    this.load = this.press = null;
    this.board.draw();
  }

  down(event) {
    if (event.button || !event.isPrimary) return;
    const handle = event.target.closest(".case, .chip");
    if (this.load) {
      if (this.lanes.rowAt(event) === null) return this.putBack();
      this.press = { dragged: true };
      this.aimAt(event);
    } else if (handle) {
      const item = this.board.data.cases.find(({ id }) => id === handle.dataset.case);
      const grip = item ? this.lanes.timeAt(event) - item.start : 0;
      this.press = { handle, grip, x: event.clientX, y: event.clientY };
    } else return;
    this.board.element.setPointerCapture(event.pointerId);
  }

  move(event) {
    const { press } = this;
    if (!event.isPrimary) return;
    if (press) press.event = event;
    const far = press && Math.hypot(event.clientX - press.x, event.clientY - press.y) > DRAG_PIXELS;
    if (far && !press.dragged) {
      press.dragged = true;
      this.pickUp(press.handle);
      this.creep(press);
    }
    if (this.load && (press || this.lanes.rowAt(event) !== null)) this.aimAt(event);
  }

  creep(press) {
    if (press !== this.press || !this.load) return;
    if (this.lanes.creep(press.event)) this.aimAt(press.event);
    globalThis.requestAnimationFrame(() => this.creep(press));
  }

  // A tap chooses a case, and picks up a name for a second tap to drop.
  up(event) {
    const { press } = this;
    if (!press || !event.isPrimary) return;
    this.press = null;
    if (this.load) this.drop();
    else if (press.handle.dataset.case) this.board.choose(press.handle.dataset.case);
    else {
      press.handle.focus();
      this.pickUp(press.handle);
    }
  }

  key(event) {
    const handle = event.target.closest(".case, .chip");
    const arrow = ARROWS[event.key];
    const confirms = event.key === " " || event.key === "Enter";
    if (this.load && event.key === "Escape") this.putBack();
    else if (this.load && confirms) this.drop();
    else if (this.load && arrow) this.nudge(arrow, event.shiftKey);
    else if (handle && confirms) this.pickUp(handle);
    else if (handle && arrow) this.board.browse(handle, arrow);
    else return;
    event.preventDefault();
  }

  nudge([down, right], far) {
    const { step } = this.board.data;
    const within = (value, low, high) => Math.min(Math.max(value, low), high);
    const row = within((this.row ?? 0) + down, 0, rowsOf(this.board.data).length - 1);
    const stride = far ? step * Math.ceil(30 / step) : step;
    const time = right ? step * Math.round((this.start + right * stride) / step) : this.start;
    const ghost = this.aim(row, within(time, this.lanes.from, this.lanes.to - step));
    ghost.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}
