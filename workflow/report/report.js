const MOST_SHOWN = 1000;

function matches(text, filter) {
  const lower = text.toLowerCase();
  return filter.toLowerCase().split(/\s+/).every((word) => lower.includes(word));
}

async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// Numbers by their value, with "< 0.001" below 0.001; then text; empty cells come last either way.
function compare(a, b, direction) {
  if (!a || !b) return !a - !b;
  const [x, y] = [a, b].map((cell) => (cell.startsWith("< ") ? cell.slice(2) / 2 : Number(cell)));
  return direction * (isNaN(x) || isNaN(y) ? a.localeCompare(b, "en", { numeric: true }) : x - y);
}

function setUpTable(box) {
  const table = box.querySelector("table");
  const filter = box.querySelector("input");
  let loading;
  const rows = () => (loading ??= load());

  async function load() {
    const written = [...table.tBodies[0].rows].map((row) => [...row.cells].map((cell) => cell.textContent.trim()));
    return table.dataset.packed ? written.concat(await unpack(table.dataset.packed)) : written;
  }

  async function show() {
    const all = await rows();
    const found = all.filter((row) => matches(row.join(" "), filter.value));
    const body = document.createElement("tbody");
    for (const row of found.slice(0, MOST_SHOWN)) {
      const line = body.insertRow();
      for (const text of row) {
        Object.assign(line.insertCell(), { textContent: text, className: text.length > 40 ? "long" : "" });
      }
    }
    table.tBodies[0].replaceWith(body);
    const cut = found.length > MOST_SHOWN ? `; the first ${MOST_SHOWN} are shown` : "";
    box.querySelector(".count").textContent = `${found.length} of ${all.length} rows${cut}`;
  }

  filter.addEventListener("input", show);
  box.addEventListener("toggle", () => box.open && table.dataset.packed && show());
  table.tHead.addEventListener("click", async (event) => {
    const head = event.target.closest("th");
    const direction = head.ariaSort === "ascending" ? -1 : 1;
    for (const other of head.parentNode.cells) other.ariaSort = null;
    head.ariaSort = direction > 0 ? "ascending" : "descending";
    (await rows()).sort((a, b) => compare(a[head.cellIndex], b[head.cellIndex], direction));
    show();
  });
}

function setUpViews(box) {
  box.querySelector("input").addEventListener("input", (event) => {
    for (const view of box.querySelectorAll(".view")) {
      view.hidden = !matches(view.firstElementChild.textContent, event.target.value);
    }
  });
}

// A link may lead into a folded part.
function unfoldTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let box = target?.closest("details"); box; box = box.parentNode.closest("details")) box.open = true;
  target?.scrollIntoView();
}

document.querySelectorAll("details.table").forEach(setUpTable);
document.querySelectorAll(".views").forEach(setUpViews);
addEventListener("hashchange", unfoldTarget);
unfoldTarget();
