// uPlot hands navigator.language to Intl as it loads, and some systems report "C" or "en_US@posix", which Intl refuses.
// Import this before it.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en" });
}
