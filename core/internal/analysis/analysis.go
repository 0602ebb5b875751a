// Package analysis runs the engine's methods other than forecasting, on a whole
// cube or series as a user gives it. Each function checks its options and its
// input, picks the cells or steps that the method can use, calls the method's
// package, and puts the result back on the input's cells.
//
// A cube must have passed cube.Checked. Options are in the shapes that JSON gives
// them, and one with a Default function starts from that.
package analysis
