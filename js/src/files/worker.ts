import type { Handler } from "../protocol.js";

export const fileHandlers: Record<string, Handler> = {};
