// The dialog that adds a case. It stays open, as filled in, until the case is accepted.

import { button, clock, el, minutesOf } from "./elements.js";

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
      { name: "specialty" },
      ...data.specialties.map((s) => option(s)),
    );
    const suggest = (
      like,
    ) => (specialty.value = data.cases.find(like)?.specialty ?? specialty.value);
    surgeon.oninput = () => suggest((item) => item.surgeons.includes(surgeon.value));
    suggest((item) => item.room === room);
    const open = data.rooms.filter((r) => r.available).map((r) => option(r.name));
    const rooms = el("select", { name: "room" }, option("", "The first that is free"), ...open);
    rooms.value = room;
    this.fault = el("p", { className: "bad", role: "alert" });
    this.add = el("button", { className: "primary" }, "Add");
    const form = el(
      "form",
      { onsubmit: (event) => this.submit(event) },
      el("h3", {}, "Add a case"),
      field("Procedure", input("procedure")),
      field("Surgeon", surgeon),
      el("datalist", { id: "surgeons" }, ...data.surgeons.map(({ name }) => option(name))),
      field("Specialty", specialty),
      field("Usual minutes", input("mean_min", { type: "number", min: 1, max: 1440 })),
      field("Room", rooms),
      field(
        "Start (blank: after the room's last case)",
        input("start", { type: "time", value: start === null ? "" : clock(start) }),
      ),
      this.fault,
      el("div", { className: "bar" }, this.add, button("Close", () => this.element.close())),
    );
    this.element.replaceChildren(form);
    this.element.showModal();
  }

  submit(event) {
    event.preventDefault();
    const cells = Object.fromEntries(new FormData(event.target));
    this.add.disabled = true;
    this.send({ kind: "add", ...cells, start: minutesOf(cells.start) });
  }

  answer({ note, refused }) {
    if (!this.add?.disabled) return;
    this.add.disabled = false;
    if (refused) this.fault.textContent = note;
    else this.element.close();
  }
}
