// The package exports a promise, which a bundler can pass on only through a static import.
export { default } from "arima/async";
