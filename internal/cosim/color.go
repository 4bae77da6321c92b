package cosim

import (
	"image/color"

	"github.com/slipstream-sim/slipstream/internal/formation"
	"github.com/slipstream-sim/slipstream/internal/record"
)

// The trucks' colours in sumo-gui. None is like its yellow cars, green ground or black roads.
var (
	colorLeader     = color.NRGBA{230, 40, 40, 255}
	colorFollower   = color.NRGBA{40, 110, 255, 255}
	colorCatchingUp = color.NRGBA{255, 120, 255, 255}
	colorAlone      = color.NRGBA{0, 230, 230, 255}
	colorSUMO       = color.NRGBA{160, 160, 160, 255}
)

func (t *truck) color() color.NRGBA {
	switch state := t.member.State(); {
	case t.driver == nil:
		return colorSUMO
	case t.role() == record.RoleLeader:
		return colorLeader
	case t.role() == record.RoleFollower:
		return colorFollower
	case state == formation.CatchingUp || state == formation.Interrupted:
		return colorCatchingUp
	}
	return colorAlone
}
