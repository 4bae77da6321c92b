package sumolog

import (
	"regexp"
	"strings"
)

// Kind says what a warning means for the results. Its values are stored in result folders.
type Kind string

// The kinds of warning.
const (
	Unsorted         Kind = "unsorted"          // a vehicle or flow is ignored, as it comes too late in its file
	NoRoute          Kind = "no-route"          // a vehicle has no route, or not the one that it asked for
	NotInserted      Kind = "not-inserted"      // a vehicle cannot depart as the scenario says
	Adjusted         Kind = "adjusted"          // a vehicle departs or arrives otherwise than the scenario says
	Removed          Kind = "removed"           // a vehicle is taken off the road before its arrival
	Stuck            Kind = "stuck"             // a vehicle has waited too long, and is teleported or removed
	EmergencyBraking Kind = "emergency-braking" // a vehicle brakes as hard as it can
	EmergencyStop    Kind = "emergency-stop"    // a vehicle is halted at once, at the end of its lane
	SkippedStop      Kind = "skipped-stop"      // a scheduled stop is left out or moved
	UnsafeType       Kind = "unsafe-type"       // a vehicle type's settings invite collisions
	Signals          Kind = "signals"           // a traffic light's program is faulty
	Other            Kind = "other"             // one that this package does not know

	// dropped is for what cannot change a result, and for what a run counts by itself.
	dropped Kind = ""
)

type rule struct {
	kind    Kind
	pattern *regexp.Regexp
}

func anyOf(kind Kind, phrases ...string) rule {
	return rule{kind, regexp.MustCompile("(?i)" + strings.Join(phrases, "|"))}
}

// rules holds phrases from SUMO 1.15 to 1.29. They are matched against a message's shape, so that no
// identifier can sway them. The first rule that fits decides.
var rules = []rule{
	// These concern the installation, the TraCI session and the outputs.
	anyOf(dropped, "SUMO_HOME", "set locale", "localized messages", "XML validation", "^Answered with error",
		"^Starting TraCI without", "^The option --threads", "geoidgrids", `\bSSM\b`, "^bt(sender|receiver)",
		"E% ?Detector", "for poi ", "visualization", "^Negative vehicle step fraction", "cannot save state",
		"entryExitDetector", "^Column based formats"),
	// These say that SUMO does what the scenario means, or concern only those on foot.
	anyOf(dropped, "deprecated", "still uses old parameter", "Using (the )?default of", "has no controlling detector",
		"^Unused states", "^Person '%' is jammed", "^Pedestrian vType", "Setting it now to avoid collisions",
		"^Ids of internal routes", "will take precedence",
		"^Missing (green|yellow) phase"), // Imported networks abound in these. Any harm shows as braking or a teleport.

	anyOf(Stuck, "^Teleporting vehicle .*waited too long"),
	anyOf(UnsafeType, "(type|tau).*may (cause|lead to) collisions", "should be higher than '%'"),
	// A run counts collisions and teleports over TraCI.
	anyOf(dropped, "^Teleporting vehicle", "ends teleporting", "teleports beyond arrival", "collision with",
		"collision participant", "after earlier collision", "^Collision of person"),

	anyOf(Unsorted, "should be sorted by departure time"),
	anyOf(EmergencyBraking, "performs emergency braking"),
	anyOf(EmergencyStop, "performs emergency stop"),
	anyOf(SkippedStop, "skips (unreachable )?stop", "aborts stop", "could not assign stop", "ignores .*triggered stop",
		"replaced stop", "too close to brake", "No parking area found", "reroute to new parkingArea"),
	anyOf(NoRoute, "no (valid )?route", "No connection", "Invalid route", "Cannot keep destination",
		"is not allowed (to depart )?on", "^Disconnected route"),
	anyOf(NotInserted, "will not be able to depart", "^Could not insert vehicle", "^Departure speed .* too high",
		"^Could not load vehicle", "with triggered departure", "^Vehicle '%' aborted waiting"),
	anyOf(Adjusted, "^Choosing new speed factor", "is inserted (too fast|in an emergency)", "^Invalid (depart|arrival)Pos",
		"will not be able to arrive", "^Ignoring (departEdge|arrivalPos)", "ignores .*arrival(Pos|Edge)"),
	anyOf(Removed, "^Clearing jam at calibrator", "^Removing vehicle", "vehicle will be removed"),
	anyOf(Signals, "^Unsafe green phase", "is incompatible with logic at junction"),
}

func kindOf(shape string) Kind {
	for _, r := range rules {
		if r.pattern.MatchString(shape) {
			return r.kind
		}
	}
	return Other
}
