// The language that an element is in: its own `lang`, or that of the nearest element round it.

/** The element, and the host of each shadow tree that it lies in. */
function hostsOf(element: Element): Element[] {
  const root = element.getRootNode();
  return root instanceof ShadowRoot ? [element, ...hostsOf(root.host)] : [element];
}

export function langOf(element: Element): string {
  const marked = hostsOf(element).map((host) => host.closest("[lang]"));
  return marked.find(Boolean)?.getAttribute("lang") ?? "";
}

/** Has `observer` report each change of a `lang` that the element could inherit. */
export function watchLang(element: Element, observer: MutationObserver): void {
  for (const host of hostsOf(element))
    observer.observe(host.getRootNode(), { subtree: true, attributeFilter: ["lang"] });
}
