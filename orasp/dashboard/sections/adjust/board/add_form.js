// The dialog that adds a case. It stays open, as filled in, until the case is accepted.

import { button, clock, el, minutesOf, wallClock } from "./elements.js";

const FIND = "Where can this go?";
const URGENCIES = [
  ["", "Any time today"],
  [15, "Now (within 15 minutes)"],
  [30, "Within 30 minutes"],
  [60, "Within 1 hour"],
  [120, "Within 2 hours"],
  [240, "Within 4 hours"],
  [360, "Within 6 hours"],
];

export class AddForm {
  element = el("dialog", { ariaLabel: "Add a case" });

  constructor(send) {
    this.send = send;
  }

  open(data, room = "", start = null) {
    const option = (value, text = value) => el("option", { value }, text);
    const field = (label, input) => el("label", {}, label, input);
    const input = (name, more) => el("input", { name, autocomplete: "off", ...more });
    const surgeon = input("surgeon");
    surgeon.setAttribute("list", "surgeons");
    const specialty = el(
      "select",
      { name: "specialty", required: true },
      ...(data.specialties.length > 1 ? [option("", "Choose…")] : []),
      ...data.specialties.map((s) => option(s)),
    );
    // Until the user chooses, it is that of the surgeon's cases, or else of the room's.
    const suggest = () => {
      const name = surgeon.value.trim();
      const like = (item) => name ? item.surgeons.includes(name) : item.room === room;
      const [first, ...others] = new Set(data.cases.filter(like).map((item) => item.specialty));
      specialty.value = first && !others.length ? first : specialty.options[0].value;
    };
    surgeon.oninput = suggest;
    specialty.onchange = () => (surgeon.oninput = null);
    suggest();
    const open = data.rooms.filter((r) => r.available).map((r) => option(r.name));
    const rooms = el("select", { name: "room" }, option("", "Any"), ...open);
    rooms.value = room;
    this.fault = el("p", { className: "bad", role: "alert" });
    this.add = el("button", { className: "primary" }, "Add");
    this.find = button(FIND, () => this.form.reportValidity() && this.ask("places"));
    this.places = el("div", { className: "places" });
    const within = el("select", { name: "within" }, ...URGENCIES.map((pair) => option(...pair)));
    const now = clock((data.follows ? wallClock() : data.now ?? wallClock()) % 1440);
    this.now = field("It is now", input("now", { type: "time", value: now }));
    this.form = el(
      "form",
      { onsubmit: (event) => this.submit(event), oninput: () => this.reset() },
      el("h3", {}, "Add a case"),
      field("Procedure", input("procedure")),
      field("Surgeon", surgeon),
      el("datalist", { id: "surgeons" }, ...data.surgeons.map(({ name }) => option(name))),
      field("Specialty", specialty),
      field("Usual minutes", input("mean_min", { type: "number", min: 1, max: 1440 })),
      field("Must start", within),
      this.now,
      field("Room", rooms),
      field(
        "Start (optional)",
        input("start", { type: "time", value: start === null ? "" : clock(start) }),
      ),
      this.fault,
      this.places,
      el(
        "div",
        { className: "bar" },
        this.add,
        this.find,
        button("Close", () => this.element.close()),
      ),
    );
    this.reset();
    this.element.replaceChildren(this.form);
    this.element.showModal();
  }

  // Places are for the form as it was. An urgent case without a start is never added unseen.
  reset() {
    const { within, now, start } = this.form.elements;
    this.finds = Boolean(within.value) && !start.value;
    this.add.textContent = this.finds ? FIND : "Add";
    this.find.hidden = this.finds || Boolean(start.value);
    now.required = Boolean(within.value);
    this.now.style.visibility = within.value ? "" : "hidden";
    this.places.replaceChildren();
    this.asked = null;
  }

  submit(event) {
    event.preventDefault();
    this.ask(this.finds ? "places" : "add");
  }

  ask(kind, place = null) {
    if (this.add.disabled) return;
    const cells = Object.fromEntries(new FormData(this.form));
    const within = cells.within ? Number(cells.within) : null;
    const times = { within, now: minutesOf(cells.now), start: minutesOf(cells.start) };
    this.add.disabled = true;
    this.fault.textContent = "";
    this.asked = this.sent = kind;
    if (kind === "places") this.places.replaceChildren("Looking for places…");
    this.send({ kind, ...cells, ...times, place });
  }

  answer({ note, refused, places, costNote }) {
    if (!this.add?.disabled) return;
    this.add.disabled = false;
    this.places.replaceChildren();
    if (refused) this.fault.textContent = note;
    else if (this.sent === "add") this.element.close();
    else if (this.asked) this.offer(places, costNote);
  }

  offer(places, costNote) {
    const choices = places.map(({ key, lines: [where, ...rest], inTime }) =>
      el(
        "button",
        { type: "button", onclick: () => this.ask("add", key) },
        el("b", { className: inTime ? "" : "warn" }, where),
        ...rest.map((line) => el("span", {}, line)),
      )
    );
    this.places.replaceChildren(
      el("b", {}, "Click a place to take it. The best is first."),
      ...choices,
      el("small", { className: "quiet" }, costNote),
    );
    this.places.scrollIntoView({ block: "nearest" });
  }
}
