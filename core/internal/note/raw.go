package note

import "github.com/rastercast/rastercast/core/internal/message"

// StepsDiffer says that a GrADS control file promises other steps than its data files hold.
var StepsDiffer = define("steps-differ", message.Cases(
	"fewer", "{file} describes {described} steps, and the data hold {steps} of them.",
	"more", "The data hold more steps than the {described} that {file} describes: the rest were passed over.",
))

// IceFlags is for the one kind of GeoTIFF whose flags are known by its name.
var IceFlags = define("ice-flags", `The file is named as one of NSIDC's Sea Ice Index, so its flags for the pole, the coast and land (over 1000) were taken to mean missing; "nodata": "none" keeps them.`)
