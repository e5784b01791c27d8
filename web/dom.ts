export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings become text nodes, so nothing from a guest is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export const darkMode = matchMedia("(prefers-color-scheme: dark)");

/** Rows of text, of which the mouse or the arrow keys choose one. Returns the function that fills it. */
export function listbox(box: HTMLElement, choose: (row: number) => void): (rows: string[][], chosen: number) => void {
  let current = -1;
  box.addEventListener("pointerdown", ({ target }) => {
    const row = [...box.children].findIndex((option) => option.contains(target as Node));
    if (row >= 0) choose(row);
  });
  box.addEventListener("keydown", (event) => {
    const last = box.children.length - 1;
    const row = { ArrowUp: current - 1, ArrowDown: current + 1, Home: 0, End: last }[event.key];
    if (row === undefined) return;
    event.preventDefault();
    if (row >= 0 && row <= last) choose(row);
  });
  return (rows, chosen) => {
    const options = rows.map((cells, row) => {
      const properties = { id: `${box.id}-${row}`, role: "option", ariaSelected: `${row === chosen}` };
      return element("div", properties, ...cells.map((cell) => element("span", {}, cell)));
    });
    box.replaceChildren(...options);
    box.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
    if (options[chosen] && chosen !== current) box.scrollTop = options[chosen].offsetTop - box.clientHeight / 2;
    current = chosen;
  };
}
