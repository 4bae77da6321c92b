package traci

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// send sends what is queued and reads the reply. It gathers refusals in
// c.refusals, and returns only an error that ends the connection.
func (c *Conn) send(ctx context.Context) error {
	if len(c.order.requests) > 0 {
		if err := c.roundTrip(ctx, &c.order); err != nil {
			c.queue.reset()
			return err
		}
	}
	return c.roundTrip(ctx, &c.queue)
}

// roundTrip sends b as one message, and leaves it empty.
func (c *Conn) roundTrip(ctx context.Context, b *batch) error {
	defer b.reset()
	if c.err != nil || len(b.requests) == 0 {
		return c.err
	}
	err := c.exchange(ctx, b.message())
	if err == nil {
		err = c.readReply(b)
	}
	if err != nil {
		c.shut(fmt.Errorf("traci: the connection broke earlier: %w", err))
	}
	return err
}

// exchange writes a message and puts the answer in c.reply. A context that ends
// closes the socket, since a stream left halfway is of no further use.
func (c *Conn) exchange(ctx context.Context, message []byte) (err error) {
	if ctx.Err() != nil {
		return fmt.Errorf("traci: %w", ctx.Err())
	}
	if ctx.Done() != nil {
		stop := context.AfterFunc(ctx, c.interrupt)
		defer func() {
			if !stop() {
				err = fmt.Errorf("traci: %w", ctx.Err())
			}
		}()
	}
	if _, err := c.nc.Write(message); err != nil {
		return fmt.Errorf("traci: sending to SUMO: %w", err)
	}
	body, err := readMessage(c.in, c.reply.buf)
	c.reply = decoder{buf: body}
	return err
}

// readMessage returns the body of the next message, in buf if it fits.
func readMessage(r io.Reader, buf []byte) ([]byte, error) {
	buf = resize(buf, headerSize)
	if _, err := io.ReadFull(r, buf); err != nil {
		return nil, readError(err)
	}
	size := binary.BigEndian.Uint32(buf)
	if size < headerSize || size > maxReply {
		return nil, &ProtocolError{fmt.Sprintf("its length is %d bytes, outside %d to %d", size, headerSize, maxReply)}
	}
	buf = resize(buf, int(size)-headerSize)
	if _, err := io.ReadFull(r, buf); err != nil {
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return nil, readError(err)
	}
	return buf, nil
}

func readError(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return &ProtocolError{"the connection closed in the middle of it"}
	case errors.Is(err, io.EOF):
		return fmt.Errorf("traci: SUMO closed the connection: %w", err)
	}
	return fmt.Errorf("traci: receiving from SUMO: %w", err)
}
