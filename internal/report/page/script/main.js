// Builds the table and the map, and links them. It waits for the rest of the script to have been read.
addEventListener("DOMContentLoaded", () => {
  const data = /** @type {PageData} */ (JSON.parse(byId("data", HTMLScriptElement).text));
  const table = data.rows.length > 0 ? new PlanTable(data.rows) : null;
  const map = data.map ? new PlanMap(data.map, data.rows) : null;
  if (!table || !map) return;

  map.onChoose = (row) => table.choose(row);
  table.onPoint = (row) => map.point(row);
  table.onChoose = (row) => {
    map.choose(row);
    map.show([row]);
    map.surface.scrollIntoView({ block: "nearest" });
  };
});
