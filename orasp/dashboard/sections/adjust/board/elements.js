// Making elements, and writing times. Text is only ever appended as text.

export function el(tag, properties = {}, ...children) {
  const { style, data, ...rest } = properties;
  const element = Object.assign(globalThis.document.createElement(tag), rest);
  Object.assign(element.style, style);
  Object.assign(element.dataset, data);
  element.append(...children.filter(Boolean));
  return element;
}

export function button(label, onclick, properties = {}) {
  return el("button", { type: "button", onclick, data: { key: label }, ...properties }, label);
}

export function clock(minutes) {
  const two = (number) => String(number).padStart(2, "0");
  return `${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
}

export function minutesOf(text) {
  const [hours, minutes] = text.split(":").map(Number);
  return text ? 60 * hours + minutes : null;
}

export function wallClock() {
  const now = new Date();
  return 60 * now.getHours() + now.getMinutes();
}

export function distinct(names) {
  return [...new Set(names.filter(Boolean))];
}
