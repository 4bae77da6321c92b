package traci

import (
	"fmt"
	"math"
)

// Get queues a reading of an object's variables. The next Flush or Step fills
// the destinations, with values from before that step. A destination whose
// variable SUMO refuses is left as it was.
func (c *Conn) Get(id string, bindings ...Binding) {
	for i := range bindings {
		b := &bindings[i]
		if b.dst == nil {
			c.rejectf("cannot get a variable of %q: a binding has no destination", id)
			continue
		}
		r := request{kind: kindGet, command: b.domain.get(), variable: b.variable, id: id, dst: b.dst}
		c.queue.addVariable(r, b.parameter)
	}
}

// Set queues changes to an object's variables.
func (c *Conn) Set(id string, settings ...Setting) {
	for _, s := range settings {
		switch {
		case s.domain == 0:
			c.rejectf("cannot set a variable of %q: a setting is empty", id)
		case math.IsNaN(s.value.number):
			c.rejectf("cannot set variable %#02x of %q to NaN", s.variable, id)
		default:
			c.queue.addVariable(request{command: s.domain.set(), variable: s.variable, id: id}, s.value)
		}
	}
}

// SetOrder queues this client's place among several: in each step, lower
// numbers act first. With --num-clients above 1, every client must call it
// before it first sends. It travels alone, ahead of the queue.
//
// From then on, Step sends the queue in a message of its own. SUMO keeps one
// set of subscriptions for all clients, so cancelling one ends it for any
// other client that has subscribed to the same object.
func (c *Conn) SetOrder(n int) {
	if n < math.MinInt32 || n > math.MaxInt32 {
		c.rejectf("order %d does not fit in 32 bits", n)
		return
	}
	c.shared = true
	c.order.reset()
	c.order.open(request{command: cmdSetOrder})
	c.order.buf = appendInt(c.order.buf, n)
	c.order.close()
}

// rejectf notes a call that cannot be sent, for the next Flush or Step to report.
func (c *Conn) rejectf(format string, args ...any) {
	c.refusals = append(c.refusals, fmt.Errorf("traci: "+format, args...))
}
