// Show the board that the server sent, fit it to the screen, and say how old it is.
// The age is counted here, so that it goes on when the server does not answer.

const WIDTH_IN_LETTERS = 64;
const SMALLEST_PX = 11;
const PHONE_PX = 16;
const WALL_WIDTH = 1000;
const MARGIN_PX = 64;

function created(parent) {
  const wall = globalThis.document.createElement("div");
  wall.className = "wall";
  wall.innerHTML = '<p class="lost" role="alert" hidden></p><div></div>';
  return parent.appendChild(wall);
}

// Nobody scrolls a wall screen, so its text is as large as will fit.
function fit(wall) {
  const isWall = globalThis.innerWidth >= WALL_WIDTH;
  let size = isWall ? Math.round(globalThis.innerWidth / WIDTH_IN_LETTERS) : PHONE_PX;
  do wall.style.fontSize = `${size}px`; while (
    isWall && wall.offsetHeight > globalThis.innerHeight - MARGIN_PX && --size >= SMALLEST_PX
  );
}

function showAge(wall, lostAfter) {
  const seconds = Math.max(Math.round((Date.now() - wall.receivedAt) / 1000), 0);
  const age = seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} min`;
  const lost = wall.querySelector(".lost");
  wall.querySelector(".age").textContent = `Refreshed ${age} ago`;
  lost.textContent = `No contact with the server. This board is ${age} old.`;
  if (lost.hidden !== seconds < lostAfter) {
    lost.hidden = seconds < lostAfter;
    fit(wall);
  }
}

export default function ({ parentElement, data }) {
  const wall = parentElement.querySelector(".wall") ?? created(parentElement);
  if (wall.sent !== data.sent) Object.assign(wall, { sent: data.sent, receivedAt: Date.now() });
  if (wall.shown !== data.html) wall.lastChild.innerHTML = wall.shown = data.html;
  showAge(wall, data.lostAfter);
  fit(wall);

  wall.stop?.();
  const timer = setInterval(() => showAge(wall, data.lostAfter), 1000);
  const refit = () => fit(wall);
  globalThis.addEventListener("resize", refit);
  wall.stop = () => {
    clearInterval(timer);
    globalThis.removeEventListener("resize", refit);
  };
  return wall.stop;
}
