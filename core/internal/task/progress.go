// Package task reports the progress of a call and shares its work among workers.
// Both travel in the context, so a method needs no parameter for either.
package task

import "context"

type progressKey struct{}

// Progress receives the current stage and the fraction of the call that is done.
type Progress func(stage string, fraction float64)

// WithProgress returns a context whose reports go to report.
func WithProgress(ctx context.Context, report Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Report says that fraction of the work under ctx is done.
func Report(ctx context.Context, stage string, fraction float64) {
	if report, _ := ctx.Value(progressKey{}).(Progress); report != nil {
		report(stage, fraction)
	}
}

// Span returns a context whose fractions 0 to 1 are reported to ctx as from to to.
func Span(ctx context.Context, from, to float64) context.Context {
	return WithProgress(ctx, func(stage string, fraction float64) {
		Report(ctx, stage, from+fraction*(to-from))
	})
}
