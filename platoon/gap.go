package platoon

import "cmp"

// GapReserve is the time, in s, that keeps a settled truck off the border of the safe set, where
// every ripple would call for the filter.
const GapReserve = 0.1

// mostSurplus, in m, is the most of a long gap that a follower's law is told of.
// Joining then closes at about 2 m/s, and ends gently.
const mostSurplus = 10.0

// GapPolicy says how a follower's gap changes with speed (Turri, section VII-A).
type GapPolicy string

// The policies. At the set speed all keep the gap of [Following.TimeGap].
const (
	// PolicyHeadway keeps a gap in proportion to the truck's own speed.
	PolicyHeadway GapPolicy = "headway"
	// PolicySpace keeps a distance, so all trucks have one speed at one time.
	PolicySpace GapPolicy = "space"
	// PolicyTime passes each place a fixed time after the truck ahead, so all have one speed at one place.
	PolicyTime GapPolicy = "time"
)

// spacing is any gap policy: the truck's front belongs offset + headway·speed
// behind where the rear of the vehicle ahead was, a delay ago.
type spacing struct{ offset, headway, delay float64 }

// steady returns the gap at a steady speed.
func (s spacing) steady(speed float64) float64 { return s.offset + (s.headway+s.delay)*speed }

// spacing returns the policy in the settings, or a headway wherever that cannot be safe.
func (d *Driver) spacing(speed float64, ahead Ahead) spacing {
	wanted := d.wantedSpacing(ahead)
	safe := spacing{offset: d.settings.MinGap, headway: d.safeTimeGap(speed, ahead)}
	if wanted.steady(max(speed, 1)) < safe.steady(max(speed, 1)) {
		return safe
	}
	return wanted
}

func (d *Driver) wantedSpacing(ahead Ahead) spacing {
	f := &d.settings.Following
	if !ahead.Linked {
		return spacing{offset: d.settings.MinGap, headway: d.settings.Cruise.TimeGap}
	}
	headway := spacing{offset: d.settings.MinGap, headway: f.TimeGap}
	switch {
	case d.cruising <= 0: // it has not driven yet
	case f.Policy == PolicySpace:
		return spacing{offset: cmp.Or(f.SpaceGap, headway.steady(d.cruising))}
	case f.Policy == PolicyTime: // Turri, Eq. 12
		return spacing{offset: -ahead.Length, delay: cmp.Or(f.PassageGap, (headway.steady(d.cruising)+ahead.Length)/d.cruising)}
	}
	return headway
}

func (d *Driver) safeTimeGap(speed float64, ahead Ahead) float64 {
	weakerBrakes := speed / 2 * (1/d.truck.MaxDecel - 1/d.aheadDecel(ahead))
	return d.step + d.extraDelay(ahead) + d.truck.ActuatorLag + weakerBrakes + GapReserve
}

// TimeGap returns the seconds that the truck keeps to a vehicle beyond the
// minimum gap: those that its settings give, or more if they cannot be safe.
func (d *Driver) TimeGap(speed float64, ahead Ahead) float64 {
	s := d.spacing(speed, ahead)
	return s.headway + s.delay + (s.offset-d.settings.MinGap)/max(speed, 1)
}

// Widened reports whether the gap in the settings cannot be safe at a speed. It
// overlooks that a time gap, from front to front, is always too short at a crawl.
func (d *Driver) Widened(speed float64, ahead Ahead) bool {
	if d.settings.Following.Policy == PolicyTime {
		speed = max(speed, d.cruising)
	}
	return d.spacing(speed, ahead).steady(speed) > d.wantedSpacing(ahead).steady(speed)+1e-9
}

// Surplus returns the metres by which the gap to a vehicle exceeds the one that
// the truck wants at a steady speed (Johansson, Eq. 28).
func (d *Driver) Surplus(speed float64, ahead Ahead) float64 {
	return ahead.Gap - d.spacing(speed, ahead).steady(speed)
}

// gapError returns how far a follower is behind its place.
func (d *Driver) gapError(now *moment) float64 {
	return d.trail.at(-d.kept.delay).position - d.kept.offset - d.kept.headway*now.Speed
}

// noteSetSpeed follows the set speed slowly, so that a new limit does not make the wanted gap jump.
func (d *Driver) noteSetSpeed(speed float64) {
	const rate = 0.1 // m/s²
	if d.cruising <= 0 {
		d.cruising = speed
	}
	d.cruising += min(max(speed-d.cruising, -rate*d.step), rate*d.step)
}
