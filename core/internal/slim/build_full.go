//go:build !slim

package slim

// Build says that rarely used code is left out.
const Build = false
