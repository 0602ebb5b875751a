package note

// StepsDiffer says that a GrADS control file promises other steps than its data files hold.
const StepsDiffer Code = "steps-differ"
