// One route: what it does, takes and answers.

import { h, prose } from "../ui/dom.js";
import { fieldList, typeOf } from "./types.js";

const TONES = { get: "busy", post: "good", delete: "bad" };

function contents(content = {}) {
  const entry = ([mediaType, { schema }]) =>
    h("p.type", mediaType.endsWith("json") ? typeOf(schema) : h("code", mediaType));
  return Object.entries(content).map(entry);
}

function curl(method, path, { requestBody }) {
  const isJson = requestBody && "application/json" in requestBody.content;
  const body = requestBody ? (isJson ? " -d @body.json" : " --data-binary @FILE") : "";
  const verb = method === "get" || body ? "" : ` -X ${method.toUpperCase()}`;
  const address =
    new URL(".", location).href +
    path.slice(1).replace(/\{(\w+)\}/g, (_, name) => name.toUpperCase());
  return h("pre", { tabindex: 0 }, `curl${verb} ${address}${body}`);
}

export function operationCard({ method, path, operation }) {
  const { description = "", parameters = [], requestBody, responses, operationId } = operation;
  const [first, ...rest] = description.split("\n\n");
  const answer = ([status, { description: meaning, content }]) =>
    h("div", h("dt", h("code", status), ` ${meaning}`), h("dd", contents(content)));
  return h(
    "details.entry",
    { id: operationId },
    h(
      "summary",
      h(`span.method.${TONES[method] ?? "calm"}`, method.toUpperCase()),
      " ",
      h("b.path", path),
      " ",
      h("span.note", prose(first)),
    ),
    h(
      "div.stack.tight",
      rest.map((paragraph) => h("p", prose(paragraph))),
      curl(method, path, operation),
      parameters.length > 0 && [h("h3", "Parameters"), fieldList(parameters)],
      requestBody && [h("h3", "Body"), contents(requestBody.content)],
      h("h3", "Answers"),
      h("dl.entries", Object.entries(responses).map(answer)),
    ),
  );
}
