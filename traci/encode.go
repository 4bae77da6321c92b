package traci

import (
	"encoding/binary"
	"math"
	"slices"
)

func appendInt(b []byte, n int) []byte {
	return binary.BigEndian.AppendUint32(b, uint32(n))
}

func appendDouble(b []byte, x float64) []byte {
	return binary.BigEndian.AppendUint64(b, math.Float64bits(x))
}

func appendString(b []byte, s string) []byte {
	return append(appendInt(b, len(s)), s...)
}

// frameCommand completes the command at b[start:], whose first byte was left
// free for its length. A length beyond 255 goes in four more bytes.
func frameCommand(b []byte, start int) []byte {
	n := len(b) - start
	if n <= math.MaxUint8 {
		b[start] = byte(n)
		return b
	}
	b = slices.Insert(b, start+1, 0, 0, 0, 0)
	b[start] = 0
	binary.BigEndian.PutUint32(b[start+1:], uint32(n+4))
	return b
}

// A number is a tagged value for SUMO. The zero number encodes to nothing.
type number struct {
	tag   byte
	value float64 // holds any of the protocol's integers exactly
}

func doubleNumber(x float64) number { return number{tagDouble, x} }

func appendNumber(b []byte, n number) []byte {
	switch n.tag {
	case tagInt:
		return appendInt(append(b, tagInt), int(n.value))
	case tagDouble:
		return appendDouble(append(b, tagDouble), n.value)
	}
	return b
}
