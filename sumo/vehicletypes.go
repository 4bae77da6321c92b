package sumo

import (
	"cmp"
	"slices"
	"strings"
)

// DefaultType is the type of a vehicle that names none.
const DefaultType = "DEFAULT_VEHTYPE"

// VehicleType is a <vType> of a scenario.
type VehicleType struct {
	ID            string
	Class         string   // the vClass; "passenger" if none is given
	CarFollowing  string   // the model, such as "Krauss" or "IDM"
	Distributions []string // the ids of the vTypeDistributions that hold it

	// Mass is in kg: the attribute mass or else the parameter vehicleMass, plus the parameter loading.
	// It is 0 if the type states none, and NaN if what it states is no number above 0.
	Mass float64
	// StartupDelay is how long, in s, its driver waits before moving off.
	StartupDelay float64
	// OvertakeRight is the attribute lcOvertakeRight: the probability of passing on the slow side in free traffic.
	OvertakeRight float64
}

// VehicleTypes returns the types that the scenario defines, in the order SUMO
// reads them: additional files, then route files. SUMO's built-in types, such
// as DEFAULT_VEHTYPE, appear only if the scenario redefines them.
func (s *Scenario) VehicleTypes() ([]VehicleType, error) {
	r := typeReader{members: map[string][]int{}, model: cmp.Or(s.options["default.carfollowmodel"].value, "Krauss")}
	if err := s.walkDemand(r.read); err != nil {
		return nil, err
	}
	for i, mass := range r.masses {
		r.types[i].Mass = mass.total()
	}
	return r.types, nil
}

type typeReader struct {
	types        []VehicleType
	masses       []statedMass     // of each type
	defining     bool             // whether the last <vType> is the last of the types, rather than a reference or a repeat
	members      map[string][]int // indices of the types that the id of a type or distribution stands for
	model        string           // the default for car following
	distribution string           // the one being read
}

func (r *typeReader) read(e element, parent string) error {
	switch e.Name.Local {
	case "vTypeDistribution":
		r.distribution = e.attr("id")
		for _, id := range fields(e.attr("vTypes")) {
			r.addToDistribution(id)
		}
	case "vType":
		r.define(e)
		if parent == "vTypeDistribution" {
			r.addToDistribution(cmp.Or(e.attr("id"), e.attr("refId")))
		}
	case "param":
		if parent == "vType" && r.defining {
			r.masses[len(r.masses)-1].readParam(e)
		}
	default:
		model, nested := strings.CutPrefix(e.Name.Local, "carFollowing-")
		if nested && parent == "vType" && r.defining {
			r.types[len(r.types)-1].CarFollowing = model
		}
	}
	return nil
}

func (r *typeReader) define(e element) {
	id := e.attr("id")
	if r.defining = id != "" && r.members[id] == nil; !r.defining {
		return
	}
	base := VehicleType{Class: "passenger", CarFollowing: r.model}
	var mass statedMass
	if named := r.members[e.attr("refId")]; named != nil {
		base, mass = r.types[named[0]], r.masses[named[0]]
	}
	mass.attribute = cmp.Or(e.attr("mass"), mass.attribute)
	r.masses = append(r.masses, mass)
	r.members[id] = []int{len(r.types)}
	if probability, err := e.number("lcOvertakeRight"); err == nil {
		base.OvertakeRight = probability
	}
	r.types = append(r.types, VehicleType{
		ID:            id,
		Class:         cmp.Or(currentClass(e.attr("vClass")), base.Class),
		CarFollowing:  cmp.Or(e.attr("carFollowModel"), base.CarFollowing),
		OvertakeRight: base.OvertakeRight,
		StartupDelay:  timeOr(e.attr("startupDelay"), base.StartupDelay),
	})
}

// addToDistribution adds a type, or all types of another distribution, to the current one.
func (r *typeReader) addToDistribution(id string) {
	for _, i := range r.members[id] {
		if t := &r.types[i]; !slices.Contains(t.Distributions, r.distribution) {
			t.Distributions = append(t.Distributions, r.distribution)
			r.members[r.distribution] = append(r.members[r.distribution], i)
		}
	}
}
