// Keeps the groups and rows that hold every word typed, whatever its case and accents.
"use strict";
const search = document.getElementById("search");
if (search) {
  const input = search.querySelector("input");
  const output = search.querySelector("output");
  const all = (within, selector) => Array.from(within.querySelectorAll(selector));
  const plain = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  const lists = all(document, ".groups").map((list) => ({
    list,
    wasOpen: list.open,
    cards: all(list, "section").map((card) => ({
      card,
      title: plain(card.querySelector("h3").textContent),
      members: all(card, "li").map((item) => ({ item, name: plain(item.firstChild.textContent) })),
    })),
  }));
  const tables = all(document, ".table").map((table) => ({
    table,
    rows: all(table, "tbody tr").map((row) => ({
      row,
      names: Array.from(row.cells).slice(0, Number(table.dataset.names)).map((cell) => plain(cell.textContent)),
    })),
  }));

  const filter = () => {
    const words = plain(input.value).split(/\s+/).filter(Boolean);
    const searching = words.length > 0;
    const matches = (text) => searching && words.every((word) => text.includes(word));
    let count = 0;
    for (const { list, wasOpen, cards } of lists) {
      for (const { card, title, members } of cards) {
        let found = card.classList.toggle("whole", matches(title)) ? 1 : 0;
        for (const { item, name } of members) found += item.classList.toggle("found", matches(name)) ? 1 : 0;
        card.hidden = searching && !found;
        count += found;
      }
      list.hidden = searching && cards.every(({ card }) => card.hidden);
      list.open = searching || wasOpen;
    }
    for (const { table, rows } of tables) {
      for (const { row, names } of rows) row.hidden = searching && !names.some(matches);
      table.hidden = rows.every(({ row }) => row.hidden);
    }
    // A name that only a table has, as a student's, is a match too.
    count ||= tables.flatMap(({ rows }) => rows).filter(({ row }) => !row.hidden).length;
    document.body.classList.toggle("searching", searching);
    const told = count === 0 ? "No match." : count === 1 ? "1 match." : count + " matches.";
    output.textContent = searching ? (told + " " + output.dataset.partial).trim() : "";
  };
  input.addEventListener("input", filter);
  search.hidden = false;
}
