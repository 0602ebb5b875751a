// The classes of the Standardized Precipitation Index (McKee and others 1993; WMO-No. 1090).

/** The kinds of drought that a forecast gives chances of. Each includes those after it. */
export const DROUGHTS = ["moderate", "severe", "extreme"] as const;

/** From the driest to the wettest, with the limits between them. */
export const SPI_CLASSES = ["extreme", "severe", "moderate", "normal", "wet", "veryWet", "extremelyWet"] as const;
export const SPI_LIMITS = [-2, -1.5, -1, 1, 1.5, 2];
/** Red, orange and yellow for drought, as drought monitors have it. */
export const SPI_COLOURS = ["#b10026", "#fd8d3c", "#fee45e", "#f7f5ee", "#bdd7e7", "#5ba3d0", "#1c5aa6"];

/** An index's place in SPI_CLASSES, or NaN. One that lies on a limit belongs to the rarer class. */
export function spiClassOf(spi: number): number {
  return Number.isNaN(spi) ? spi : SPI_LIMITS.filter((limit) => (limit < 0 ? spi > limit : spi >= limit)).length;
}
