package model

import "github.com/rastercast/rastercast/core/internal/prep"

// The fewest steps that a member's shortest fit needs.
const (
	// regressionSteps gives a ridge regression on a few components more pairs than features.
	regressionSteps = 20
	// cycleSteps shows a monthly record's season twice, with half a year on either side.
	cycleSteps = 30
)

// autoMembers is the default blend, a forecast combination (Bates and Granger 1969).
//
// Three baselines are always there, so the blend can fall back on any of them.
// Each other member is there because some kind of
// record is forecast worse without it; docs/reference/models.md says which.
//
// A prior ranks a member by how often it is the best: 0 must earn all its weight,
// and 5 or more leads until validation says otherwise. Priors decide only where a
// record is too short to validate on. Raising those of the two memory members by
// more than half moves the RMSE of fourteen real data sets by under 0.2 %.
var autoMembers = []Member{
	{Name: "climatology", Model: climatology{}},
	{Name: "persistence", Model: persistence{}},
	{Name: "damped-persistence", Model: dampedPersistence{}, Prior: 1},
	{Name: "trend", Model: trend{}, Prior: 0.5},
	{Name: "local", Model: local{}, Prior: 2},
	{Name: "drifting-season", Model: driftingSeason{}, Prior: 1, MinSteps: cycleSteps},
	{Name: "memory", Model: memory{}, Prior: 5, MinSteps: regressionSteps},
	{Name: "memory-recent", Model: memory{recent: true}, Prior: 5, MinSteps: regressionSteps},
	{Name: "tpca", Model: tpca{}, Prior: 1, MinSteps: regressionSteps, Suits: wantsWavelets},
	{Name: "advection", Model: advection{}, Prior: 10, Suits: moves, NeedsNeighbours: true},
}

// Baselines are what a forecast is compared with.
var Baselines = []Member{
	{Name: "persistence", Model: persistence{}},
	{Name: "damped-persistence", Model: dampedPersistence{}},
	{Name: "recent-mean", Model: recentMean{}},
	{Name: "climatology", Model: climatology{}},
}

// wantsWavelets reports whether the options name the bands, which only the nets read.
func wantsWavelets(_ *prep.Tiles, _ int, _ []float64, o Options) bool {
	return o.Family != "" || o.Levels > 0
}
