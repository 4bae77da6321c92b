package vehicle

// DraftingRange is the bumper gap, in metres, beyond which a truck saves no
// drag behind another.
const DraftingRange = 80.0

// DragReduction returns the share of its air drag that a truck saves in a line
// of trucks. Position 0 is the first truck, and gap is then the bumper gap to
// the truck behind it; for all others it is the gap ahead (Johansson, Eq. 3).
//
// The lines are Kemppainen's fit to wind-tunnel data.
func DragReduction(position int, gap float64) float64 {
	gap = max(gap, 0)
	var percent float64
	switch {
	case gap > DraftingRange:
		return 0
	case position <= 0:
		percent = max(12.8966-0.9379*gap, 0) // nothing is left past 13.75 m
	case position == 1:
		percent = 43.0046 - 0.4502*gap
	default:
		percent = 51.5027 - 0.4735*gap
	}
	return percent / 100
}
