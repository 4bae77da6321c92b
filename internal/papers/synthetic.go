package papers

import (
	"math"
	"math/rand/v2"

	"github.com/slipstream-sim/slipstream/optimizer"
	"github.com/slipstream-sim/slipstream/road"
	"github.com/slipstream-sim/slipstream/vehicle"
)

// What Turri tells of the road from Mariefred to Eskilstuna, and of the speeds on it.
const (
	roadLength = 45000.0 // m
	steepShare = 0.23    // of it is too steep to hold the cruise speed
	brakeShare = 0.08    // of a lone truck's energy is lost in the brakes, on cruise control

	minSpeed, cruiseSpeed, maxSpeed = 19.0, 22.0, 23.6 // m/s
)

// syntheticSeed was fixed before any plan was made on the road.
const syntheticSeed = 1

// syntheticRoad stands in for that road, whose heights are not published. Its
// slope is smooth noise raised to a power, which gives level stretches between
// hills. The two shares above settle that power and the scale. No plan is involved.
func syntheticRoad(seed uint64) (*road.Profile, error) {
	truck, err := vehicle.Preset("turri2017")
	if err != nil {
		return nil, err
	}
	var profile *road.Profile
	for even, peaked := 0.5, 4.0; peaked-even > 1e-3; {
		power := (even + peaked) / 2
		grades := randomGrades(seed, power)
		var scale float64
		for low, high := 0.0, 0.1; high-low > 1e-7; {
			scale = (low + high) / 2
			if tooSteep(&truck, grades, scale) < steepShare {
				low = scale
			} else {
				high = scale
			}
		}
		heights := make([]road.Height, len(grades)+1)
		for k, grade := range grades {
			heights[k+1] = road.Height{
				Position: float64(k+1) * syntheticStep, Altitude: heights[k].Altitude + syntheticStep*scale*grade,
			}
		}
		if profile, err = road.NewProfile(heights); err != nil {
			return nil, err
		}
		share, err := brakeLoss(truck, profile)
		if err != nil {
			return nil, err
		}
		if share < brakeShare {
			even = power
		} else {
			peaked = power
		}
	}
	return profile, nil
}

const syntheticStep = 20.0 // m

// randomGrades are of the order of 1. They have no net climb, and level ends,
// so that every truck starts and ends at the cruise speed.
func randomGrades(seed uint64, power float64) []float64 {
	// In m. With this correlation a slope keeps its sign for some 800 m.
	const correlation, level, fade = 250.0, 1000.0, 1000.0
	random := rand.New(rand.NewPCG(seed, 0))
	reach := int(4 * correlation / syntheticStep)
	noise := make([]float64, roadLength/syntheticStep)
	for k := range noise {
		noise[k] = random.NormFloat64()
	}
	grades := make([]float64, len(noise))
	windows := make([]float64, len(noise))
	var climb, open float64
	for k := range grades {
		for j := max(k-reach, 0); j < min(k+reach+1, len(noise)); j++ {
			x := float64(j-k) * syntheticStep / correlation
			grades[k] += noise[j] * math.Exp(-x*x) * math.Sqrt(syntheticStep/correlation)
		}
		grades[k] = math.Copysign(math.Pow(math.Abs(grades[k]), power), grades[k])
		position := (float64(k) + 0.5) * syntheticStep
		windows[k] = min(max((min(position, roadLength-position)-level)/fade, 0), 1)
		climb, open = climb+windows[k]*grades[k], open+windows[k]
	}
	for k := range grades {
		grades[k] = windows[k] * (grades[k] - climb/open)
	}
	return grades
}

// tooSteep returns the share of a road on which the cruise speed takes brakes, or more power than there is.
func tooSteep(truck *vehicle.Truck, grades []float64, scale float64) float64 {
	steep := 0
	for _, grade := range grades {
		c := vehicle.Conditions{Grade: scale * grade}
		if truck.MaxAccel(cruiseSpeed, c) < 0 || truck.CoastAccel(cruiseSpeed, c) > 0 {
			steep++
		}
	}
	return float64(steep) / float64(len(grades))
}

// brakeLoss returns the brakes' share of what a lone truck loses on cruise
// control. As in Turri's Fig. 12, the engine's own drag is not counted.
func brakeLoss(truck vehicle.Truck, profile *road.Profile) (float64, error) {
	r, err := road.New(road.Segment{Length: roadLength, Cruise: cruiseSpeed, Limit: maxSpeed})
	if err != nil {
		return 0, err
	}
	drive, err := optimizer.Coordinator{
		Platoon:  []optimizer.Member{{Truck: truck}},
		Road:     r.Over(profile),
		Distance: roadLength,
		From:     cruiseSpeed,
	}.Cruise()
	if err != nil {
		return 0, err
	}
	var e vehicle.Energy
	for k, to := range drive[1:] {
		from := drive[k]
		conditions := vehicle.Conditions{Grade: profile.MeanGrade(from.Position, to.Position)}
		e.Add(truck.Energy(from.Speed, to.Speed, to.Time-from.Time, conditions), 1)
	}
	return e.Brakes / (e.Traction - e.EngineDrag), nil
}
