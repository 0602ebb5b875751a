package model

import (
	"github.com/rastercast/rastercast/core/internal/prep"
)

// Spec is what a model's name stands for.
type Spec struct {
	Name string
	// Members are blended by weights that validation chooses. Most specs have one.
	Members []Member
	// Published is the paper's algorithm as printed, or nil.
	Published Model
	// PublishedOrigins is the number of forecasts that each validation fit of
	// it makes, which are slow; 0 if it is SelfAssessing.
	PublishedOrigins int
	// MinSteps is the length of the shortest record that it accepts.
	MinSteps int
	// KeepsSeason is set if the model wants the seasonal cycle left in Z.
	KeepsSeason bool
	// Baseline is set if others are compared with it, so that it must stay as plain as its name.
	Baseline bool
	// Repeats is set if it only repeats what was observed. That guess is then the middle of its distribution, and not its mean.
	Repeats bool
	// Separable is set if each member is Pooled or forecasts a cell from its own past, so that a large grid can be done in parts.
	Separable bool
}

// Member is one model in a blend.
type Member struct {
	Name  string
	Model Model
	// Prior is its share, up to a common factor, before any evidence.
	Prior float64
	// MinSteps is the shortest record on which it takes part.
	MinSteps int
	// NeedsNeighbours is set if it takes the whole grid, though its spec is Separable.
	NeedsNeighbours bool
	// Suits, unless nil, reports whether it is worth its time on the first steps
	// of a field with those periods. It is asked once for all the fits of a forecast.
	Suits func(f *prep.Tiles, steps int, periods []float64, o Options) bool
}

func only(m Model) []Member { return []Member{{Model: m, Prior: 1}} }

// Table lists the models.
var Table = []Spec{
	{Name: "auto", Members: autoMembers, MinSteps: 3, Separable: true},
	{Name: "lim", Members: limMembers, MinSteps: 20, Separable: true},
	{Name: "advection", Members: only(advection{}), MinSteps: 3},
	{Name: "persistence", Members: only(persistence{}), MinSteps: 2, Baseline: true, Repeats: true, Separable: true},
	{Name: "damped-persistence", Members: only(dampedPersistence{}), MinSteps: 3, Baseline: true, Separable: true},
	{Name: "seasonal-naive", Members: only(seasonalNaive{}), MinSteps: 2, KeepsSeason: true, Baseline: true, Repeats: true, Separable: true},
	{Name: "climatology", Members: only(climatology{}), MinSteps: 2, Baseline: true, Separable: true},
	{Name: "tpca", Members: only(tpca{}), Published: publishedPCA{tpcaMode}, PublishedOrigins: 2, MinSteps: 20},
	{Name: "spca", Members: only(spca{}), Published: publishedPCA{spcaMode}, PublishedOrigins: 2, MinSteps: 20},
	{Name: "stpca", Members: only(tunedSTPCA), Published: publishedSTPCA, PublishedOrigins: 2, MinSteps: 30},
	{Name: "eof-var", Members: only(eofVAR{}), Published: eofVAR{published: true}, MinSteps: 12},
	{Name: "state-space", Members: only(stateSpace{}), Published: stateSpace{published: true}, MinSteps: 12},
	{Name: "ssa", Members: only(vectorSSA{}), Published: vectorSSA{published: true}, PublishedOrigins: 100, MinSteps: 12},
	{Name: "arima", Members: only(autoARIMA{}), MinSteps: 3},
	{Name: "stl-arima", Members: only(stlARIMA{}), MinSteps: 3},
	{Name: "starma", Members: only(spaceTimeARMA{}), MinSteps: 8},
	{Name: "tvstarma", Members: only(timeVaryingSTARMA{}), MinSteps: 24},
}

// Find returns the spec of that name, or nil.
func Find(name string) *Spec {
	for i := range Table {
		if Table[i].Name == name {
			return &Table[i]
		}
	}
	return nil
}
