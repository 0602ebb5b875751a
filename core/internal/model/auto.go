package model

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
// record is forecast worse without it; docs/models.md says which.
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
	{Name: "advection", Model: advection{}, Prior: 10, Suits: moves, NeedsNeighbours: true},
}

// Simple holds the members that forecast each cell from its own past alone, at little cost.
var Simple = []Member{
	{Name: "climatology", Model: climatology{}},
	{Name: "persistence", Model: persistence{}},
	{Name: "damped-persistence", Model: dampedPersistence{}, Prior: 1},
	{Name: "recent-mean", Model: recentMean{}},
	{Name: "trend", Model: trend{}, Prior: 0.5},
}

// Baselines names those of Simple that a forecast is compared with.
var Baselines = []string{"persistence", "damped-persistence", "recent-mean", "climatology"}
