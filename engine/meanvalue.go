package engine

import (
	"math"
	"sync"
)

// MeanValue returns the mean value model of a turbocharged 12.7 l diesel by Ekberg,
// Leek and Eriksson (2018), "LiU Diesel 2", with its throttle open and its wastegate
// shut. As an [Engine] it gives its steady states, up to the smoke and power limits.
//
// When it runs, it takes whatever fuel gives the torque at the present pressures.
// Torque that the air cannot yet support is paid for, but does not drive the turbine.
func MeanValue() Dynamic { return sharedMeanValue() }

// The speeds that the model holds for.
const slowestRPM, fastestRPM = 500, 2400

// longestStep, in s, is well below the time constant of the turbocharger.
const longestStep = 0.025

type meanValue struct{ *fuelMap }

var sharedMeanValue = sync.OnceValue(func() meanValue {
	var lines []speedLine
	for rpm := float64(slowestRPM); rpm <= fastestRPM; rpm += 25 {
		lines = append(lines, steadyLine(rpm*RPM))
	}
	return meanValue{newFuelMap(lines)}
})

// steadyLine raises the injection from none until a steady state meets a limit.
func steadyLine(speed float64) speedLine {
	const stride = 10 // mg
	margin := func(injection float64) float64 {
		c := settle(speed, injection).cylinders(speed)
		return min(1-injection/c.maxInjection(), 1-c.torque(injection)*speed/powerLimit(speed))
	}
	line := speedLine{speed: speed}
	for injection, full := 0.0, false; !full; injection += stride {
		full = margin(injection) <= 0
		if full {
			injection = root(margin, injection-stride, injection)
		}
		line.torques = append(line.torques, settle(speed, injection).cylinders(speed).torque(injection))
		line.flows = append(line.flows, fuelFlow(speed, injection))
	}
	return line
}

// powerLimit is in W.
func powerLimit(speed float64) float64 {
	rpm := speed / RPM
	return min(251.0133*rpm, 301850+18.8122*rpm, 817190-252.4674*rpm)
}

func (m meanValue) Start(speed, torque float64) Running {
	speed = modelSpeed(speed)
	injection := m.Fuel(speed, min(torque, m.FullLoad(speed))) / fuelFlow(speed, 1)
	return &runningMeanValue{m.fuelMap, settle(speed, injection)}
}

func modelSpeed(speed float64) float64 { return clamp(speed, slowestRPM*RPM, fastestRPM*RPM) }

type runningMeanValue struct {
	steady *fuelMap
	air    airPath
}

func (r *runningMeanValue) Burn(speed, torque, seconds float64) float64 {
	// Callers coast by asking for the steady drag, which must be free at any pressures.
	coasting := torque <= r.steady.Drag(speed)
	held := modelSpeed(speed)
	steps := math.Ceil(seconds / longestStep)
	fuel := 0.0
	for range int(steps) {
		injection := 0.0
		if !coasting {
			injection = r.air.cylinders(held).injectionFor(torque)
		}
		fuel += fuelFlow(speed, injection) * seconds / steps
		r.air.advance(held, injection, seconds/steps)
	}
	return fuel
}
