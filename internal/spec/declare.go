package spec

import (
	"github.com/slipstream-sim/slipstream/engine"
	"github.com/slipstream-sim/slipstream/internal/bounds"
	"github.com/slipstream-sim/slipstream/internal/config"
	"github.com/slipstream-sim/slipstream/internal/units"
)

// What a key can affect. A sweep shares a strategy's runs among the points that differ only in keys which
// do not affect that strategy. So a class that is too narrow gives wrong results, and one that is too wide
// only costs time. A key that names no class has that of its section, and otherwise affects every run.
const (
	// drivenRuns are those of every strategy but sumo.
	drivenRuns config.Effect = iota + 1
	// platoonRuns are those of the strategies platoon and lookahead.
	platoonRuns
	// plannedRuns are those of lookahead, and those of platoon if its controller may plan ahead.
	plannedRuns
	// noRun is for keys that choose which runs are made, or how they are evaluated.
	noRun
)

// The units that are SI.
var (
	seconds    = config.Unit{Symbol: "s", Name: "seconds"}
	metres     = config.Unit{Symbol: "m", Name: "metres"}
	mps        = config.Unit{Symbol: "m/s"}
	mps2       = config.Unit{Symbol: "m/s²"}
	perSecond  = config.Unit{Symbol: "1/s"}
	perSecond2 = config.Unit{Symbol: "1/s²"}
	newtons    = config.Unit{Symbol: "N", Name: "newtons"}
)

// The units that are converted.
var (
	kmh            = config.Unit{Symbol: "km/h", Times: units.KMH}
	tonnes         = config.Unit{Symbol: "t", Name: "tonnes", Times: units.Tonne}
	kilowatts      = config.Unit{Symbol: "kW", Name: "kilowatts", Times: units.Kilowatt}
	mjPerKG        = config.Unit{Symbol: "MJ/kg", Times: units.MJ}
	gramsPerSecond = config.Unit{Symbol: "g/s", Times: units.Gram}
	rpm            = config.Unit{Symbol: "rpm", Times: engine.RPM}
	perHour        = config.Unit{Symbol: "1/h", Name: "vehicles per hour", Per: units.Hour}
)

var (
	positive    = bounds.Above(0)
	notNegative = bounds.AtLeast(0)

	// These two catch a number typed in a unit that is a thousand times smaller.
	plausibleTonnes    = bounds.AtMost(500)
	plausibleKilowatts = bounds.AtMost(5000)
)

func section(keys []config.Key) config.Section { return config.Section{Keys: keys} }

func anyText(to *string) config.Value { return config.Text{To: to} }

// idSeparators may stand between ids, since SUMO allows none of them within an id.
const idSeparators = ", \t\n"

func identifiers(to *Names) config.Value { return config.Names{To: to, Separators: idSeparators} }
