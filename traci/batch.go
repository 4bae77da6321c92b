package traci

import "encoding/binary"

// headerSize is that of a message's length, which counts itself.
const headerSize = 4

// A batch is a message being built, with what is needed to read its reply.
type batch struct {
	buf      []byte
	requests []request
	start    int // of the open command in buf
}

// A request is what the client remembers of a command until its reply.
type request struct {
	kind     kind
	command  byte
	variable byte
	id       string
	dst      value
	sub      *Subscription
}

// A kind says what follows a command's status in the reply, and what to do.
type kind byte

const (
	kindPlain kind = iota // nothing follows
	kindVersion
	kindGet
	kindSubscribe
	kindUnsubscribe
	kindStep
)

// open starts a command. The caller appends its content to buf and calls close.
func (b *batch) open(r request) {
	if len(b.buf) == 0 {
		b.buf = append(b.buf, make([]byte, headerSize)...)
	}
	b.requests = append(b.requests, r)
	b.start = len(b.buf)
	b.buf = append(b.buf, 0, r.command)
}

func (b *batch) close() { b.buf = frameCommand(b.buf, b.start) }

// addBare adds a command without content.
func (b *batch) addBare(r request) {
	b.open(r)
	b.close()
}

// addVariable adds a command that gets or sets r's variable.
func (b *batch) addVariable(r request, a argument) {
	b.open(r)
	buf := appendString(append(b.buf, r.variable), r.id)
	if a.tag != 0 {
		buf = appendArgument(buf, a)
	}
	b.buf = buf
	b.close()
}

// addSubscription adds a command that subscribes s to the given variables.
// Without any, it unsubscribes.
func (b *batch) addSubscription(s *Subscription, bindings []Binding) {
	r := request{kind: kindUnsubscribe, command: s.command, id: s.id, sub: s}
	if len(bindings) > 0 {
		r.kind, r.variable = kindSubscribe, bindings[0].variable
	}
	b.open(r)
	b.buf = appendDouble(b.buf, Invalid) // from now
	b.buf = appendDouble(b.buf, Invalid) // for ever
	b.buf = appendString(b.buf, s.id)
	b.buf = append(b.buf, byte(len(bindings)))
	for _, binding := range bindings {
		b.buf = appendArgument(append(b.buf, binding.variable), binding.parameter)
	}
	b.close()
}

// addStep adds a command to make one step.
func (b *batch) addStep() {
	b.open(request{kind: kindStep, command: cmdStep})
	b.buf = appendDouble(b.buf, 0) // in place of a time to run to
	b.close()
}

// message returns the bytes to send. The batch must not be empty.
func (b *batch) message() []byte {
	binary.BigEndian.PutUint32(b.buf, uint32(len(b.buf)))
	return b.buf
}

// reset empties the batch. It keeps its memory, but not the caller's.
func (b *batch) reset() {
	clear(b.requests)
	*b = batch{buf: b.buf[:0], requests: b.requests[:0]}
}
