package traci

// Variables of a vehicle type.
var (
	// TypeIDs lists the types loaded so far, with SUMO's own. It ignores the id.
	TypeIDs = newVar(domainType, 0x00, asStrings)
	// TypeClass is the class for lane permissions, such as "passenger".
	TypeClass = newVar(domainType, 0x49, asString)
	// TypeLength is the length from bumper to bumper.
	TypeLength = newVar(domainType, 0x44, asDouble)
	// TypeTau is the time gap that drivers want.
	TypeTau = settableDouble(domainType, 0x48)
	// TypeMinGap is the gap kept at a standstill.
	TypeMinGap = newVar(domainType, 0x4c, asDouble)
)
