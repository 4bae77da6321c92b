package platoon

const (
	// recoverySpeed, in m/s, is how fast a margin that a cut-in took must come back.
	recoverySpeed = 2.0
	// cutInSlack, in m, lets the actuators respond before the recovery starts.
	cutInSlack = 1.0
	// brakingGrowth is the factor by which a vehicle that has cut in is assumed to raise its braking.
	brakingGrowth = 1.5
)

// safetyFilter keeps a truck in the [safeSet], and leads it back gently after a cut-in.
type safetyFilter struct {
	watching bool
	aheadID  string
	// minMargin, in m, is the smallest margin allowed. It is below zero only after a
	// vehicle has appeared too close, so that a cut-in is no emergency stop.
	minMargin float64
}

// limit returns the highest acceleration, from minAccel up to wanted, that is safe. It is called once a step.
func (f *safetyFilter) limit(set *safeSet, a approach, minAccel, wanted float64) float64 {
	f.watch(set, a)
	if f.allows(set, a, wanted) {
		return wanted
	}
	const tolerance = 1e-4 // m/s²
	safe, unsafe := minAccel, wanted
	for unsafe-safe >= tolerance {
		if middle := (safe + unsafe) / 2; f.allows(set, a, middle) {
			safe = middle
		} else {
			unsafe = middle
		}
	}
	return safe
}

// watch sets the smallest margin allowed in this step.
func (f *safetyFilter) watch(set *safeSet, a approach) {
	if f.watching && f.aheadID == a.ahead.ID {
		f.minMargin = min(f.minMargin+recoverySpeed*set.step, 0)
		return
	}
	*f = safetyFilter{watching: true, aheadID: a.ahead.ID}
	// What only a long step takes from the margin must come back at once, or the truck would hit
	// a vehicle that a real one avoids.
	blind := (set.reaction(a.ahead) - set.realReaction(a.ahead)) * a.speed
	if found := set.margin(a, 0) + blind; found < 0 {
		f.minMargin = found - cutInSlack
	}
}

// allows reports whether an acceleration keeps the margin. That is no guarantee outside the set, or behind
// a vehicle that brakes harder than was assumed. There the truck must also stay clear of the braking that it sees.
func (f *safetyFilter) allows(set *safeSet, a approach, accel float64) bool {
	if set.margin(a, accel) < f.minMargin {
		return false
	}
	seen, assumed := max(-a.ahead.Accel, set.commandedDecel(a.ahead), 0), set.aheadDecel(a.ahead)
	if f.minMargin == 0 && seen <= assumed {
		return true
	}
	decel := max(seen, min(brakingGrowth*seen, assumed))
	return set.clearance(a, accel, decel) >= min(a.ahead.Gap-set.minGap, 0)
}
