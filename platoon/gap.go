package platoon

import "cmp"

// GapReserve is the time, in s, that keeps a settled truck off the border of the safe set, where
// every ripple would call for the filter.
const GapReserve = 0.1

// maxGapError, in m, is the most of a long gap that a follower's law is told of.
// Joining then closes at about 2 m/s, and ends gently.
const maxGapError = 10.0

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

// Spacing is any gap policy in one form. A follower's front belongs Offset + Headway·speed
// behind the place where the rear of the vehicle ahead was, Delay ago.
type Spacing struct {
	Offset  float64 // m
	Headway float64 // s
	Delay   float64 // s
}

// steady returns the gap at a steady speed.
func (s Spacing) steady(speed float64) float64 { return s.Offset + (s.Headway+s.Delay)*speed }

// timeGap returns the steady gap beyond a minimum gap, in s.
func (s Spacing) timeGap(speed, minGap float64) float64 {
	return s.Headway + s.Delay + (s.Offset-minGap)/max(speed, 1)
}

// spacing returns the policy in the settings, or a headway wherever that cannot be safe.
func (d *Driver) spacing(speed float64, ahead Ahead) Spacing {
	wanted := d.wantedSpacing(ahead)
	safe := Spacing{Offset: d.settings.MinGap, Headway: d.safeTimeGap(speed, ahead)}
	if wanted.steady(max(speed, 1)) < safe.steady(max(speed, 1)) {
		return safe
	}
	return wanted
}

func (d *Driver) wantedSpacing(ahead Ahead) Spacing {
	f := &d.settings.Following
	if !ahead.Linked {
		return Spacing{Offset: d.settings.MinGap, Headway: d.settings.Cruise.TimeGap}
	}
	headway := Spacing{Offset: d.settings.MinGap, Headway: f.TimeGap}
	switch {
	case d.cruising <= 0: // it has not driven yet
	case f.Policy == PolicySpace:
		return Spacing{Offset: cmp.Or(f.SpaceGap, headway.steady(d.cruising))}
	case f.Policy == PolicyTime: // Turri, Eq. 12
		return Spacing{Offset: -ahead.Length, Delay: cmp.Or(f.PassageGap, (headway.steady(d.cruising)+ahead.Length)/d.cruising)}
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
	return d.spacing(speed, ahead).timeGap(speed, d.settings.MinGap)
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

// noteSetSpeed follows the set speed slowly, so that a new limit does not make the wanted gap jump.
func (d *Driver) noteSetSpeed(speed float64) {
	const rate = 0.1 // m/s²
	if d.cruising <= 0 {
		d.cruising = speed
	}
	d.cruising += min(max(speed-d.cruising, -rate*d.step), rate*d.step)
}
