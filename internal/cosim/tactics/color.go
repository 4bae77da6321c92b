package tactics

import (
	"image/color"

	"github.com/slipstream-sim/slipstream/internal/cosim/snapshot"
	"github.com/slipstream-sim/slipstream/internal/record"
)

// These are the trucks' colours in sumo-gui. None is like its yellow cars, green ground or black roads.
var (
	colorLeader     = color.NRGBA{230, 40, 40, 255}
	colorFollower   = color.NRGBA{40, 110, 255, 255}
	colorCatchingUp = color.NRGBA{255, 120, 255, 255}
	colorAlone      = color.NRGBA{0, 230, 230, 255}
	colorSUMO       = color.NRGBA{160, 160, 160, 255}
)

func colorOf(t *snapshot.Truck) color.NRGBA {
	switch role := t.Role(); {
	case !t.Controlled():
		return colorSUMO
	case role == record.RoleLeader:
		return colorLeader
	case role == record.RoleFollower:
		return colorFollower
	case t.Partner() != nil:
		return colorCatchingUp
	}
	return colorAlone
}
