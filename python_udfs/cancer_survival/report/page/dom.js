// Building the page. Strings become text nodes and never markup, so a label stays text whatever it holds.

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...present(children));
  return node;
}

/** Without the nulls, falses and empty strings that stand for "nothing to show". */
export const present = (items) => items.flat(Infinity).filter(Boolean);

export const sentences = (items) => present(items).join(" ");

export const paragraph = (kind, ...children) => element("p", { class: kind }, children);

/** Side by side where there is room. */
export const row = (...children) => present(children).length > 0 && element("div", { class: "row" }, children);

export function button(text, description, action) {
  const node = element("button", { type: "button", "aria-label": description }, text);
  node.addEventListener("click", action);
  return node;
}

export function figure({ title, subtitle, notes = [] }, buttons, body) {
  const heading = element("div", {}, element("h3", {}, title), buttons);
  const caption = element("figcaption", {}, heading, subtitle && paragraph("subtitle", subtitle));
  return element("figure", {}, caption, body, sentences(notes) && paragraph("note", sentences(notes)));
}

export function download(title, extension, blob) {
  const name = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .slice(0, 80);
  const link = element("a", { href: URL.createObjectURL(blob), download: `${name}.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
