// Searching and sorting. Every table is complete without this.
"use strict";
(() => {
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const MOST_ROWS_OPENED = 200;

  for (const form of document.querySelectorAll("form.finder")) {
    const within = document.getElementById(form.dataset.within);
    const [search, said] = [form.querySelector("input"), form.querySelector("output")];
    const groups = [...within.querySelectorAll("[data-group]")].map((group) => [group, group.open]);
    const rows = [...within.querySelectorAll("tbody tr")];
    let texts;

    const narrow = () => {
      const words = folded(search.value).split(/[,;]*(?:\s+|$)/).filter(Boolean);
      const chosen = [...form.querySelectorAll("select")].filter((select) => select.value);
      texts ??= rows.map((row) => {
        const cells = [...row.cells].filter((cell) => !("unsearched" in cell.dataset)).map((cell) => cell.textContent);
        return folded([row.closest("[data-group]")?.dataset.group, row.dataset.words, ...cells].join(" "));
      });
      const shown = rows.filter((row, index) => {
        const fits = words.every((word) => texts[index].includes(word))
          && chosen.every((select) => row.dataset[select.name].split(" ").includes(select.value));
        row.hidden = !fits;
        return fits;
      });
      const narrowed = words.length > 0 || chosen.length > 0;
      const filled = new Set(shown.map((row) => row.closest("[data-group]")));
      for (const [group, openAtFirst] of groups) {
        group.hidden = narrowed && !filled.has(group);
        group.open = narrowed ? shown.length <= MOST_ROWS_OPENED : openAtFirst;
      }
      const all = `${rows.length.toLocaleString("en")} ${form.dataset.thing}${rows.length === 1 ? "" : "s"}`;
      said.value = narrowed ? `${shown.length.toLocaleString("en")} of ${all}` : "";
    };
    form.addEventListener("input", narrow);
    addEventListener("pageshow", () => setTimeout(narrow));  // after Back, the browser fills the form in again
    form.addEventListener("submit", (event) => event.preventDefault());
    form.hidden = false;
  }

  const order = new Intl.Collator("en", { numeric: true }).compare;
  for (const table of document.querySelectorAll("table[data-sortable]")) {
    const heads = [...table.tHead.rows[0].cells];
    heads.forEach((head, column) => {
      const button = Object.assign(document.createElement("button"), { type: "button" });
      const value = (row) => row.cells[column].dataset.value ?? row.cells[column].textContent.trim();
      button.append(...head.childNodes);
      head.append(button);
      button.addEventListener("click", () => {
        const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
        heads.forEach((other) => other.removeAttribute("aria-sort"));
        head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
        const blanksLast = (one, other) => !value(one) - !value(other) || sign * order(value(one), value(other));
        table.tBodies[0].append(...[...table.tBodies[0].rows].sort(blanksLast));
      });
    });
    table.classList.add("sorts");
  }
})();
