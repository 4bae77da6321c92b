package platoon

// controller is Turri's vehicle controller: it turns a plan, and the truck ahead,
// into an acceleration. The safety filter comes after it.
type controller interface {
	// observe is called in every step, whoever decides.
	observe(now *moment)
	// lead tracks a plan.
	lead(now *moment, plan course) (float64, Mode)
	// follow keeps the gap to a linked truck. The plan may be empty.
	follow(now *moment, plan course) (float64, Mode)
	// report adds what it has to say to a command that is decided.
	report(now *moment, command *Command)
}

// controllers holds what [Following.Law] can name.
var controllers = map[string]func(*Driver) controller{
	"cacc":  newCACC,
	"mpc":   newMPC,
	"dob":   newObserver,
	"acc":   newRadarACC,
	"eacc":  newEACC,
	"alac":  newALAC,
	"path":  newPATH,
	"ploeg": newPloeg,
}
