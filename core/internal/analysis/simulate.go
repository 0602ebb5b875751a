package analysis

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/simulate"
	"github.com/rastercast/rastercast/core/internal/space"
)

const (
	// maxDrawWork bounds the multiply-adds of drawing correlated fields.
	maxDrawWork = 1e10
	// networkSide puts stations far apart compared with the Gneiting field's reach, as in the paper.
	networkSide = 10
	maxStations = 2000
)

// SimulateOptions name a process and hold its settings. Each process takes only some.
type SimulateOptions struct {
	Process  string    `json:"process"`
	Steps    int       `json:"steps"`
	Seed     int64     `json:"seed"`
	Size     int       `json:"size"`
	Rho      float64   `json:"rho"`
	Noise    float64   `json:"noise"`
	Stations int       `json:"stations"`
	X        []float64 `json:"x"`
	Y        []float64 `json:"y"`
	Gamma    float64   `json:"gamma"`
	Delta    float64   `json:"delta"`
}

// Simulation is a draw, and what an estimator should find in it.
type Simulation struct {
	Cube *cube.Cube
	// Phi and Theta are a group's coefficient curves, indexed as in a STARMAFit, or nil.
	Phi, Theta [][][]float64
	// X and Y are the stations' places in the deformed plane, or nil.
	X, Y []float64
}

// process is a simulator with the paper's settings, and the options that it takes
// beside process, steps and seed.
type process struct {
	defaults SimulateOptions
	takes    []string
	draw     func(o SimulateOptions) (*Simulation, error)
}

func processes() map[string]process {
	return map[string]process{
		"psv-exponential":    spatialProcess(simulate.Exponential),
		"psv-matern":         spatialProcess(simulate.Matern),
		"psv-spherical":      spatialProcess(simulate.Spherical),
		"ptv":                temporalProcess(),
		"stv-exponential":    spatioTemporalProcess(simulate.Exponential),
		"stv-matern":         spatioTemporalProcess(simulate.Matern),
		"stv-spherical":      spatioTemporalProcess(simulate.Spherical),
		"group-1":            groupProcess(simulate.Group1),
		"group-2":            groupProcess(simulate.Group2),
		"group-3":            groupProcess(simulate.Group3),
		"group-4":            groupProcess(simulate.Group4),
		"gneiting":           gneitingProcess(),
		"deformed-linear":    deformedProcess(simulate.Linear),
		"deformed-quadratic": deformedProcess(simulate.Quadratic),
		"deformed-nonlinear": deformedProcess(simulate.Swirl),
		"deformed-wavelet":   deformedProcess(simulate.Wavelet),
	}
}

// Processes returns the names of the processes, sorted.
func Processes() []string { return slices.Sorted(maps.Keys(processes())) }

// DefaultSimulate returns a process's options, as its paper has them.
func DefaultSimulate(name string) SimulateOptions {
	options := processes()[name].defaults
	options.Process, options.Seed = name, 1
	return options
}

// Simulate draws from a process. It refuses any of the options named in given that the process does not take.
func Simulate(options SimulateOptions, given []string) (*Simulation, error) {
	if err := option.OneOf("process", options.Process, Processes()...); err != nil {
		return nil, err
	}
	p := processes()[options.Process]
	if err := option.InRange("steps", options.Steps, 1, 1_000_000); err != nil {
		return nil, err
	}
	takes := append([]string{"process", "steps", "seed"}, p.takes...)
	for _, name := range given {
		if !slices.Contains(takes, name) {
			return nil, fault.New(fault.BadOption, "%q has no option %q: it takes %s", options.Process, name, strings.Join(takes[1:], ", "))
		}
	}
	if slices.Contains(given, "stations") && options.X != nil {
		return nil, fault.New(fault.BadOption, `"stations" and "x" both say where to simulate: give one`)
	}
	return p.draw(options)
}

func spatialProcess(correlation simulate.Correlation) process {
	return rasterProcess(SimulateOptions{}, nil, true, func(r simulate.Raster, _ SimulateOptions) *mat.Dense {
		return r.Spatial(correlation)
	})
}

func temporalProcess() process {
	return rasterProcess(SimulateOptions{Rho: 0.5}, []string{"rho"}, false, func(r simulate.Raster, o SimulateOptions) *mat.Dense {
		return r.Temporal(o.Rho)
	})
}

func spatioTemporalProcess(correlation simulate.Correlation) process {
	defaults := SimulateOptions{Rho: 0.95, Noise: 0.1}
	return rasterProcess(defaults, []string{"rho", "noise"}, true, func(r simulate.Raster, o SimulateOptions) *mat.Dense {
		return r.SpatioTemporal(correlation, o.Rho, o.Noise)
	})
}

func rasterProcess(defaults SimulateOptions, takes []string, correlated bool, draw func(simulate.Raster, SimulateOptions) *mat.Dense) process {
	defaults.Size, defaults.Steps = 30, 250
	largest := 1000
	if correlated {
		largest = 50
	}
	return process{defaults, append(takes, "size"), func(o SimulateOptions) (*Simulation, error) {
		err := cmp.Or(option.InRange("size", o.Size, 2, largest), option.InRange("rho", o.Rho, -0.9999, 0.9999), option.InRange("noise", o.Noise, 0, 1e6))
		if err = cmp.Or(err, o.checkCost(o.Size*o.Size, correlated)); err != nil {
			return nil, err
		}
		raster := simulate.Raster{Size: o.Size, Steps: o.Steps, Seed: o.Seed}
		y := raster.Axis()
		slices.Reverse(y)
		return o.result(cube.Grid, raster.Axis(), y, draw(raster, o)), nil
	}}
}

// stationProcess draws at the given x and y, or else at random in a square.
func stationProcess(defaults SimulateOptions, takes []string, side float64, draw func(SimulateOptions, *space.Sites) (*Simulation, error)) process {
	return process{defaults, append(takes, "stations", "x", "y"), func(o SimulateOptions) (*Simulation, error) {
		if len(o.X) != len(o.Y) {
			return nil, fault.New(fault.BadOption, `"x" has %d values and "y" has %d: stations need one of each`, len(o.X), len(o.Y))
		}
		if o.X != nil {
			if o.Stations = len(o.X); o.Stations < 2 || o.Stations > maxStations {
				return nil, fault.New(fault.BadOption, `"x" and "y" are of length %d: give from 2 to %d stations`, o.Stations, maxStations)
			}
		}
		err := cmp.Or(option.InRange("stations", o.Stations, 2, maxStations), o.checkCost(o.Stations, true), checkPlaces(&cube.Cube{X: o.X, Y: o.Y}))
		if err != nil {
			return nil, err
		}
		if o.X == nil {
			o.X, o.Y = simulate.Stations(o.Stations, side, o.Seed)
		}
		return draw(o, space.New(o.X, o.Y, false))
	}}
}

func groupProcess(group simulate.Group) process {
	return stationProcess(SimulateOptions{Stations: 15, Steps: 1024}, nil, networkSide, func(o SimulateOptions, sites *space.Sites) (*Simulation, error) {
		z, err := group.Draw(sites, o.Steps, o.Seed)
		if err != nil {
			return nil, err
		}
		notes, err := o.checkGrowth(z)
		if err != nil {
			return nil, err
		}
		phi, theta := group.Curves(o.Steps)
		result := o.result(cube.Points, o.X, o.Y, z)
		result.Cube.Notes, result.Cube.NoteCodes, result.Cube.NoteValues = notes.Split()
		result.Phi, result.Theta = [][][]float64{phi[:]}, [][][]float64{theta[:]}
		return result, nil
	})
}

// checkGrowth notes a group's draw z that has exploded, and refuses one that no
// method could take. Among few stations a weight matrix has large negative
// eigenvalues, with which the paper's coefficients are not stationary.
func (o SimulateOptions) checkGrowth(z *mat.Dense) (note.List, error) {
	// The shocks have variance 1, so not even a random walk would get this far.
	far := 6 * math.Sqrt(float64(o.Steps))
	switch size := sequence.Magnitude(z.RawMatrix().Data); {
	case size > cube.MaxMagnitude:
		return nil, fault.Of(fault.SimulationExplodes, "process", o.Process, "stations", o.Stations, "limit", cube.MaxMagnitude)
	case size > far:
		return note.List{note.New(note.NotStationary, "stations", o.Stations, "size", size)}, nil
	}
	return nil, nil
}

func gneitingProcess() process {
	defaults := SimulateOptions{Stations: 15, Steps: 1024, Gamma: 0.25, Delta: 0.5}
	return stationProcess(defaults, []string{"gamma", "delta"}, networkSide, func(o SimulateOptions, sites *space.Sites) (*Simulation, error) {
		if err := cmp.Or(option.InRange("gamma", o.Gamma, 1e-6, 1e6), option.InRange("delta", o.Delta, 0.01, 2)); err != nil {
			return nil, err
		}
		// It holds a stations × stations matrix for each frequency.
		if float64(o.Steps)*float64(o.Stations*o.Stations) > maxSpatialValues/2 {
			return nil, o.tooLarge(o.Stations)
		}
		return o.result(cube.Points, o.X, o.Y, simulate.Gneiting{Gamma: o.Gamma, Delta: o.Delta}.Draw(sites, o.Steps, o.Seed)), nil
	})
}

func deformedProcess(deformation simulate.Deformation) process {
	return stationProcess(SimulateOptions{Stations: 50, Steps: 2048}, nil, 1, func(o SimulateOptions, _ *space.Sites) (*Simulation, error) {
		for i := range o.X {
			if err := cmp.Or(option.InRange("x", o.X[i], 0, 1), option.InRange("y", o.Y[i], 0, 1)); err != nil {
				return nil, err
			}
		}
		u, v := deformation.Apply(o.X, o.Y)
		result := o.result(cube.Points, o.X, o.Y, deformation.Draw(o.X, o.Y, o.Steps, o.Seed))
		result.X, result.Y = u, v
		return result, nil
	})
}

func (o SimulateOptions) checkCost(cells int, correlated bool) error {
	values := float64(o.Steps) * float64(cells)
	if values > maxSpatialValues || correlated && values*float64(cells) > maxDrawWork {
		return o.tooLarge(cells)
	}
	return nil
}

func (o SimulateOptions) tooLarge(cells int) error {
	return fault.Of(fault.SimulationTooSlow, "steps", o.Steps, "process", o.Process, "cells", cells)
}

func (o SimulateOptions) result(layout cube.Layout, x, y []float64, z *mat.Dense) *Simulation {
	return &Simulation{Cube: &cube.Cube{Float64: z.RawMatrix().Data, Layout: layout, X: x, Y: y, Calendar: calendar.Standard, Name: o.Process}}
}
