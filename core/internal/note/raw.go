package note

import "github.com/rastercast/rastercast/core/internal/message"

// StepsDiffer says that a GrADS control file promises other steps than its data files hold.
var StepsDiffer = define("steps-differ", message.Cases(
	"fewer", "{file} describes {described} steps, and the data hold {steps} of them.",
	"more", "The data hold more steps than the {described} that {file} describes: the rest were passed over.",
))
