package note

// What a model says of its own fit. docs/models.md lists them.
const (
	// FewerComponents means that the data held fewer principal components than were asked for.
	FewerComponents Code = "fewer-components"
	// FewerLevels means that the record was too short for the wavelet levels asked for.
	FewerLevels Code = "fewer-levels"
	// NoSeason means that a seasonal model found no season and fell back on its plain form.
	NoSeason Code = "no-season"
	// OptimisticFit means that the in-sample maps draw on later observations.
	OptimisticFit Code = "optimistic-fit"
	// UnstableRecurrence means that SSA dropped components whose recurrence would not settle.
	UnstableRecurrence Code = "unstable-recurrence"
)
