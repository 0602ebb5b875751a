/** Makes an element whose class is also its name as a CSS part. */
export function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, name: string, ...children: (Node | string)[]) {
  const element = document.createElement(tag);
  element.className = name;
  element.setAttribute("part", name);
  element.append(...children);
  return element;
}

/** `label` names a button whose text is a sign. */
export function button(name: string, text: string, onClick: () => void, label?: string): HTMLButtonElement {
  const made = make("button", name, text);
  made.type = "button";
  made.addEventListener("click", onClick);
  if (label) made.setAttribute("aria-label", label);
  return made;
}

/** Shows a text, or hides the element if there is none. */
export function say(element: HTMLElement, text = ""): void {
  element.hidden = !text;
  element.textContent = text;
}
