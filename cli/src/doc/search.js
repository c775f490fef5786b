// Filters the index. On the other pages the form leads there, and the list of files shows the page's own.
const count = document.getElementById("count");
const input = document.querySelector("input");

function filter() {
  const words = input.value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const section of document.querySelectorAll("section")) {
    const before = shown;
    for (const item of section.querySelectorAll("li")) {
      const text = item.textContent.toLowerCase();
      item.hidden = !words.every((word) => text.includes(word));
      if (!item.hidden) shown += 1;
    }
    section.hidden = shown === before;
  }
  count.textContent = `Declarations: ${shown}`;
}

const files = document.querySelector("nav");
files.scrollTop = (files.querySelector("[aria-current]")?.offsetTop ?? 0) - files.clientHeight / 2;

if (count) {
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  input.addEventListener("input", filter);
  filter();
}
