// Takes a spreadsheet for a list, shows how it was read, and asks what the file leaves open.

import { call } from "../api/client.js";
import { openPageDialog } from "../ui/dialog.js";
import { fill, h, prose, refill } from "../ui/dom.js";
import { loading } from "../ui/states.js";
import { counted } from "../ui/words.js";
import { columnChoices, headerInputs, optionFields, preview } from "./reading.js";

const ACCEPTED = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods";
const MOST_MESSAGES = 8;

/** Makes `zone` take dropped files, and returns a button that asks for one. */
export function acceptFiles(zone, list, onRows) {
  const open = (file) => file && openReader(file, list, onRows);
  const onchange = () => {
    open(input.files[0]);
    input.value = "";
  };
  const input = h("input", { type: "file", accept: ACCEPTED, hidden: true, onchange });
  zone.ondragover = (event) => {
    event.preventDefault();
    zone.classList.add("dropping");
  };
  zone.ondragleave = () => zone.classList.remove("dropping");
  zone.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove("dropping");
    open(event.dataTransfer.files[0]);
  };
  const button = h(
    "button.small",
    { type: "button", onclick: () => input.click() },
    "Choose or drop a spreadsheet",
  );
  return h("div.actions", input, button);
}

function openReader(file, { tablePath, title, columns: fields }, onRows) {
  const [options, mapping] = [new Map(), new Map()];
  const [verdict, columnsPart, rowsPart] = [h("div.stack.tight"), h("div"), h("div.stack.tight")];
  const use = h("button.primary", { type: "button" });
  let columns = null;
  let reading = null;

  async function read() {
    reading?.abort();
    const { signal } = (reading = new AbortController());
    const pairs = [
      ...options,
      ...[...mapping].map(([field, header]) => ["map", `${field}:${header}`]),
    ];
    const query = new URLSearchParams(pairs.filter(([, value]) => value));
    Object.assign(use, { disabled: true, textContent: "Use the rows" });
    fill(verdict, loading("Reading the file…"));
    try {
      showTable(
        await (await call(`${tablePath}?${query}`, { method: "POST", body: file, signal })).json(),
      );
    } catch (error) {
      if (!signal.aborted) showRefusal(error);
    }
  }

  function showTable(table) {
    const sheet = table.sheet ? ` from the sheet ${table.sheet}` : "";
    fill(
      verdict,
      h("p.callout.good", { role: "status" }, `Read ${counted(table.rows.length, "row")}${sheet}.`),
      messages("warn", table.warnings),
    );
    markAsked([]);
    columns = table.columns;
    refill(columnsPart, columnChoices(columns, fields, mapping, read));
    fill(rowsPart, preview(table.rows, fields));
    Object.assign(use, {
      disabled: false,
      textContent: `Use ${counted(table.rows.length, "row")}`,
    });
    use.onclick = () => {
      dialog.close();
      onRows(table.rows);
    };
  }

  function showRefusal({ message, errors = [] }) {
    fill(verdict, messages("bad", errors.length ? errors.map(({ detail }) => detail) : [message]));
    fill(rowsPart);
    // A refusal does not list the file's columns, so until one reading has worked they are typed.
    if (!columns && !columnsPart.firstChild) fill(columnsPart, headerInputs(fields, mapping, read));
    const asked = errors.map(({ pointer }) => pointer.split("/")[2]);
    if (asked.includes("map")) columnsPart.querySelector("details")?.setAttribute("open", "");
    markAsked(asked);
  }

  function markAsked(names) {
    for (const input of dialog.querySelectorAll("[name]"))
      input.ariaInvalid = names.includes(input.name) || null;
    dialog.querySelector("[aria-invalid]")?.focus();
  }

  function onOption({ target }) {
    options.set(target.name, target.value.trim());
    if (target.name === "sheet") {
      mapping.clear();
      columns = null;
      fill(columnsPart);
    }
    read();
  }

  const dialog = openPageDialog(
    `${title} from ${file.name}`,
    verdict,
    columnsPart,
    rowsPart,
    h("h3", "How to read the file"),
    h("div.fields", { onchange: onOption }, optionFields()),
    h(
      "div.actions.end",
      h("button", { type: "button", onclick: () => dialog.close() }, "Cancel"),
      h("button", { type: "button", onclick: read }, "Read again"),
      use,
    ),
  );
  dialog.classList.add("wide");
  // Not on the first option, which would scroll the reading out of sight.
  dialog.focus();
  dialog.scrollTop = 0;
  dialog.addEventListener("close", () => reading.abort());
  read();
}

function messages(tone, texts) {
  const items = texts.map((text) => h("li", prose(text)));
  const rest = items.splice(MOST_MESSAGES);
  return (
    items.length > 0 &&
    h(
      `div.callout.${tone}`,
      { role: tone === "bad" && "alert" },
      h("ul", items),
      rest.length > 0 && h("details", h("summary", `${rest.length} more`), h("ul", rest)),
    )
  );
}
