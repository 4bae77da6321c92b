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

// An argument is a tagged value for SUMO. The zero argument encodes to nothing.
type argument struct {
	tag    byte
	number float64 // holds any of the protocol's integers, and a colour, exactly
	text   string
	// A compound is a lane and then the number. The lane is named by text, or else by index.
	index byte
	// ofStop makes a compound the number, as the index of a stop, and then the text.
	ofStop bool
	// encoded says that the text holds all the bytes.
	encoded bool
}

// compoundArgument returns a compound of any other shape.
func compoundArgument(items ...argument) argument {
	b := appendInt(append(make([]byte, 0, 64), tagCompound), len(items))
	for _, item := range items {
		b = appendArgument(b, item)
	}
	return argument{tag: tagCompound, text: string(b), encoded: true}
}

func doubleArgument(x float64) argument { return argument{tag: tagDouble, number: x} }
func stringArgument(s string) argument  { return argument{tag: tagString, text: s} }

func intArgument[T ~int | ~int32](n T) argument { return argument{tag: tagInt, number: float64(n)} }

func appendArgument(b []byte, a argument) []byte {
	switch a.tag {
	case tagUbyte:
		return append(b, tagUbyte, byte(a.number))
	case tagInt:
		return appendInt(append(b, tagInt), int(a.number))
	case tagColor:
		return binary.BigEndian.AppendUint32(append(b, tagColor), uint32(a.number))
	case tagDouble:
		return appendDouble(append(b, tagDouble), a.number)
	case tagString:
		return appendString(append(b, tagString), a.text)
	case tagCompound:
		if a.encoded {
			return append(b, a.text...)
		}
		b = appendInt(append(b, tagCompound), 2)
		if a.ofStop {
			return appendArgument(appendArgument(b, intArgument(int(a.number))), stringArgument(a.text))
		}
		if a.text != "" {
			b = appendArgument(b, stringArgument(a.text))
		} else {
			b = append(b, tagByte, a.index)
		}
		return appendArgument(b, doubleArgument(a.number))
	}
	return b
}
