package traci

import (
	"encoding/binary"
	"fmt"
	"math"
)

// A decoder reads the body of one message. Its first error sticks, and reads
// then give zeros, so that callers need to check only once.
type decoder struct {
	buf []byte
	pos int
	err error
}

func (d *decoder) failf(format string, args ...any) {
	if d.err == nil {
		d.err = &ProtocolError{fmt.Sprintf("at byte %d: ", d.pos) + fmt.Sprintf(format, args...)}
	}
}

func (d *decoder) left() int { return len(d.buf) - d.pos }

// take returns the next n bytes without copying them, or nil on failure.
func (d *decoder) take(n int) []byte {
	if d.err != nil || uint(n) > uint(d.left()) {
		d.failShort(n)
		return nil
	}
	d.pos += n
	return d.buf[d.pos-n : d.pos]
}

// failShort records that the message is too short. It is not inlined, so that the reads that call it can be.
//
//go:noinline
func (d *decoder) failShort(n int) { d.failf("%d bytes are needed, %d are left", n, d.left()) }

func (d *decoder) byte() byte {
	if d.err != nil || d.pos >= len(d.buf) {
		d.failShort(1)
		return 0
	}
	d.pos++
	return d.buf[d.pos-1]
}

func (d *decoder) int() int {
	if d.err != nil || d.left() < 4 {
		d.failShort(4)
		return 0
	}
	d.pos += 4
	return int(int32(binary.BigEndian.Uint32(d.buf[d.pos-4:])))
}

func (d *decoder) double() float64 {
	if b := d.take(8); b != nil {
		return math.Float64frombits(binary.BigEndian.Uint64(b))
	}
	return 0
}

// bytes reads a string without copying it.
func (d *decoder) bytes() []byte { return d.take(d.int()) }

// string reads a string into dst, and allocates only if it differs.
func (d *decoder) string(dst *string) {
	if b := d.bytes(); string(b) != *dst {
		*dst = string(b)
	}
}

// count reads the length of a list whose items take at least itemSize bytes.
// It fails if they cannot all fit, so the result is safe to allocate for.
func (d *decoder) count(itemSize int) int {
	n := d.int()
	if n < 0 || n > d.left()/itemSize {
		d.failf("%d items cannot fit in %d bytes", n, d.left())
		return 0
	}
	return n
}

// expect reads a byte that can have only one value.
func (d *decoder) expect(what string, want byte) {
	if got := d.byte(); got != want {
		d.failf("%s is %#02x, not %#02x", what, got, want)
	}
}

func (d *decoder) tag(want byte) { d.expect("the type", want) }

// succeeded reads the status of a command if that is a bare OK, as nearly all are.
func (d *decoder) succeeded(command byte) bool {
	const length = 1 + 1 + 1 + 4 // length, command, status, an empty text
	if d.err != nil || d.left() < length || [length]byte(d.buf[d.pos:]) != [length]byte{length, command, statusOK} {
		return false
	}
	d.pos += length
	return true
}

// begin reads the head of a command and returns its number and where it ends.
func (d *decoder) begin() (command byte, end int) {
	start := d.pos
	n := int(d.byte())
	if n == 0 {
		n = d.int()
	}
	command = d.byte()
	if n < d.pos-start || n > len(d.buf)-start {
		d.failf("command %#02x cannot be %d bytes long", command, n)
		return command, d.pos
	}
	return command, start + n
}

// beginOnly is begin where only one command can follow.
func (d *decoder) beginOnly(want byte) (end int) {
	got, end := d.begin()
	if got != want {
		d.failf("the command is %#02x, not %#02x", got, want)
	}
	return end
}

// nextIs reports whether the given command follows, without reading it.
func (d *decoder) nextIs(command byte) bool {
	if d.left() == 0 {
		return false
	}
	ahead := *d
	got, _ := ahead.begin()
	return got == command
}

// finish checks that a command or message was read exactly to its end.
func (d *decoder) finish(end int) {
	if d.pos != end {
		d.failf("the content ends here, but its length says at byte %d", end)
	}
}

func (d *decoder) skipTo(end int) { d.take(end - d.pos) }

// skipValue passes over a tagged value that nobody here asked for.
func (d *decoder) skipValue() {
	for n := 1; n > 0 && d.err == nil; n-- {
		switch tag := d.byte(); tag {
		case tagUbyte, tagByte:
			d.take(1)
		case tagInt, tagColor:
			d.take(4)
		case tagDouble:
			d.take(8)
		case tagPosition2D, tagLonLat:
			d.take(16)
		case tagPosition3D, tagLonLatAlt:
			d.take(24)
		case tagString:
			d.bytes()
		case tagStrings:
			for range d.count(4) {
				d.bytes()
			}
		case tagDoubles:
			d.take(8 * d.count(8))
		case tagCompound:
			n += d.count(1)
			if n-1 > d.left() {
				d.failf("%d items cannot fit in %d bytes", n-1, d.left())
			}
		default:
			d.failf("type %#02x is unknown", tag)
		}
	}
}
