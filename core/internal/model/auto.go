package model

// autoMembers is the default blend. The four baselines are always there, so the
// blend can fall back on any of them and can say how it compares.
var autoMembers = []Member{
	{Name: "climatology", Model: climatology{}},
	{Name: "persistence", Model: persistence{}},
	{Name: "damped-persistence", Model: dampedPersistence{}, Prior: 1},
	{Name: "recent-mean", Model: recentMean{}},
	{Name: "trend", Model: trend{}, Prior: 0.5},
	{Name: "local", Model: local{}, Prior: 2},
	{Name: "tpca", Model: tpca{}, Prior: 2, MinSteps: 30},
	{Name: "drifting-season", Model: driftingSeason{}, Prior: 1, MinSteps: 30},
	{Name: "lim-direct", Model: ridge{penalty: 0.02, seasonality: 1}, Prior: 2, MinSteps: 20},
	{Name: "lim-direct-firm", Model: ridge{penalty: 0.15}, Prior: 1, MinSteps: 20},
	{Name: "lim-iterated", Model: ridge{iterated: true, penalty: 0.005, seasonality: 1}, Prior: 2, MinSteps: 20},
}

// Baselines names the members of "auto" that it is compared with.
var Baselines = []string{"persistence", "damped-persistence", "recent-mean", "climatology"}
