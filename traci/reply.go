package traci

// readReply decodes c.reply, which holds a status for each command of a batch,
// in order, and after some of them a response.
func (c *Conn) readReply(sent *batch) error {
	d := &c.reply
	for i := range sent.requests {
		r := &sent.requests[i]
		if d.succeeded(r.command) {
			c.accepted(r)
			continue
		}
		end := d.beginOnly(r.command)
		status := d.byte()
		message := d.bytes()
		d.finish(end)
		if d.err != nil {
			break
		}
		if status == statusOK {
			c.accepted(r)
		} else {
			c.refused(r, message)
		}
	}
	d.finish(len(d.buf))
	return d.err
}

func (c *Conn) accepted(r *request) {
	d := &c.reply
	switch r.kind {
	case kindVersion:
		end := d.beginOnly(cmdVersion)
		c.version.API = d.int()
		d.string(&c.version.Name)
		d.finish(end)
	case kindGet:
		end := d.beginOnly(r.command + responseOffset)
		d.expect("the variable", r.variable)
		c.readID(r.id)
		r.dst.decode(d)
		d.finish(end)
	case kindSubscribe:
		c.readFirstResult(r.sub)
	case kindStep:
		c.readStepResults()
	}
}

func (c *Conn) refused(r *request, message []byte) {
	err := &CommandError{r.command, r.variable, r.id, string(message)}
	switch r.kind {
	case kindUnsubscribe:
		// SUMO has no such subscription, which is what was asked for.
	case kindSubscribe:
		r.sub.refuse(err)
		// SUMO may add a response that repeats the refusal for each variable.
		if d, response := &c.reply, r.command+responseOffset; d.nextIs(response) {
			d.skipTo(d.beginOnly(response))
		}
	default:
		c.refusals = append(c.refusals, err)
	}
}

// readID reads the id that a response repeats from its command.
func (c *Conn) readID(want string) {
	if got := c.reply.bytes(); string(got) != want {
		c.reply.failf("the object is %.80q, not %q", got, want)
	}
}

// readFirstResult reads the response to a subscribe command.
func (c *Conn) readFirstResult(s *Subscription) {
	d := &c.reply
	end := d.beginOnly(s.command + responseOffset)
	c.readID(s.id)
	if s.state == stateQueued {
		s.state = stateLive
	}
	c.readResult(s, end)
}

// readStepResults reads one result for each subscription that SUMO still has.
// SUMO silently drops the subscription of a vehicle that has left, so one without a result has ended.
func (c *Conn) readStepResults() {
	const smallest = 1 + 1 + 4 + 1 // length, command, id, number of variables
	d := &c.reply
	c.steps++
	for range d.count(smallest) {
		response, end := d.begin()
		command := response - responseOffset
		id := d.bytes()
		if d.err != nil {
			return
		}
		c.readResult(c.subs[subscriptionKey{string(id), command}], end)
	}
	for _, s := range c.subs {
		if s.state == stateLive && s.lastStep != c.steps {
			s.end()
		}
	}
}

// readResult reads the rest of a subscription's result, up to end. It skips
// one that has ended, or that is nil because another client made it.
func (c *Conn) readResult(s *Subscription, end int) {
	d := &c.reply
	if s == nil || s.state != stateLive {
		d.skipTo(end)
		return
	}
	s.lastStep = c.steps
	c.readVariables(s, int(d.byte()))
	if s.state == stateLive {
		d.finish(end)
	} else {
		d.skipTo(end)
	}
}

// readVariables reads one object's variables, for as long as s lives.
func (c *Conn) readVariables(s *Subscription, n int) {
	d := &c.reply
	for range n {
		variable, status := d.byte(), d.byte()
		if status != statusOK {
			err := &CommandError{Command: s.command, Variable: variable, ID: s.id}
			asString(&err.Message).decode(d)
			s.refuse(err)
			return
		}
		if dst := s.destination(variable); dst != nil {
			dst.decode(d)
		} else if s.command == domainSim.subscribe() && variable == SimCollisions.variable {
			new(collisionsValue).decode(d) // SUMO miscounts its parts, so it cannot be skipped
		} else {
			d.skipValue() // another client's
		}
	}
}
