package traci

// The numbers are those of https://sumo.dlr.de/docs/TraCI/Protocol.html.

const (
	oldestAPI = 20

	// maxReply bounds what a corrupt length can make the client allocate.
	maxReply = 64 << 20
)

const (
	cmdVersion  = 0x00
	cmdStep     = 0x02
	cmdSetOrder = 0x03
	cmdClose    = 0x7f
)

const statusOK = 0x00

// Tags that precede a value.
const (
	tagLonLat     = 0x00
	tagPosition2D = 0x01
	tagLonLatAlt  = 0x02
	tagPosition3D = 0x03
	tagUbyte      = 0x07
	tagByte       = 0x08
	tagInt        = 0x09
	tagDouble     = 0x0b
	tagString     = 0x0c
	tagStrings    = 0x0e
	tagCompound   = 0x0f
	tagDoubles    = 0x10
	tagColor      = 0x11
)

// A domain is a kind of object. It is known by the number of its get command,
// and its other commands lie at fixed distances from that.
type domain byte

const (
	domainLane    domain = 0xa3
	domainVehicle domain = 0xa4
	domainSim     domain = 0xab
)

func (d domain) get() byte       { return byte(d) }
func (d domain) set() byte       { return byte(d) + 0x20 }
func (d domain) subscribe() byte { return byte(d) + 0x30 }

// responseOffset leads from a get or subscribe command to its response.
const responseOffset = 0x10
