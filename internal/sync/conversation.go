package sync

import (
	"context"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
)

var errSilent = errs.Unavailablef(
	"the broker is reachable but the hub does not answer: check that the hub is running, and that the broker lets both use their topics")

// conversation is a station's side of one connection. Any fault ends it, and the next starts afresh.
type conversation struct {
	member
	owner      *Station
	link       Link
	connection string
	called     bool // The hub has asked for a pass since this one began.

	session, ticket string
	sent, answered  int64
	underway        []int // These are the payload sizes of unanswered messages.
	expected        int   // An awaited reply may have a payload of this size.

	position logbook.Position // The logbook stood here when the pass began.
	progress progress
	setBack  int64 // See [header.SetBackAfter].
	faults   map[IncidentKind]tally
	unsaved  bool
	saved    time.Time
}

// tally counts the faults of one kind that are yet to be saved.
type tally struct {
	last  *fault
	count int64
}

func (c *conversation) send(ctx context.Context, h header, data []byte) error {
	c.sent++
	c.underway = append(c.underway, len(data))
	h.Connection = c.connection
	h.Session = c.session
	h.Ticket = c.ticket
	h.N = c.sent
	h.Diverged = c.progress.Diverged
	packet, err := signed(c.book.Key(), h, data)
	if err != nil {
		return err
	}
	return c.link.Send(ctx, Message{Topic: c.topics().up(c.Login), Data: packet})
}

// await returns the hub's next confirmation, having noted what it confirms.
func (c *conversation) await(ctx context.Context) (*reply, error) {
	s := c.owner
	s.timeout = max(s.timeout, s.minTimeout)
	silence := time.After(s.timeout)
	for {
		select {
		case m := <-c.link.Inbox():
			if r := c.open(m); r != nil {
				return r, c.take(ctx, r)
			}
		case <-silence:
			if c.ticket != "" || s.timeout < maxTimeout/4 { // An absent hub is no sign of a slow link.
				s.timeout = min(2*s.timeout, maxTimeout)
			}
			return nil, errSilent
		case <-c.link.Alive().Done():
			return nil, context.Cause(c.link.Alive())
		case <-ctx.Done():
			if c.ticket == "" {
				return nil, errSilent
			}
			return nil, ctx.Err()
		}
	}
}

// open returns a message only if it is the hub's reply to one that is unanswered.
func (c *conversation) open(m Message) *reply {
	h, data, err := openPacket(m.Data, c.hubSigner)
	switch {
	case err != nil:
	case h.Type == typeCall:
		c.called = true
		return nil
	case h.Session != c.session || h.N <= c.answered || h.N > c.sent:
		err = reportable(Replayed, "it repeats an earlier confirmation")
	default:
		return &reply{h, data}
	}
	c.note(err)
	return nil
}

// note keeps a fault for the next save, so that a flood of them does not keep the logbook busy.
func (c *conversation) note(err error) {
	if f := asFault(err); f != nil {
		c.faults[f.kind] = tally{f, c.faults[f.kind].count + 1}
	}
}

// take notes what a reply confirms, or returns the refusal that it holds.
func (c *conversation) take(ctx context.Context, r *reply) error {
	h := r.header
	if h.Type != typeConfirm {
		if h.Refusal != refusedGap {
			c.underway = nil // They arrived, whatever their size.
		}
		if h.Refusal == refusedRevoked || h.Refusal == refusedTaken || h.Refusal == refusedUnconfirmed {
			return Permanent(h.Refusal)
		}
		return h.Refusal
	}
	for ; c.answered < h.N; c.answered++ {
		c.owner.sizer.arrived(c.underway[0])
		c.underway = c.underway[1:]
	}
	c.owner.sizer.arrived(len(r.data))
	c.unsaved = true
	err := c.book.Read(ctx, func(tx *logbook.Tx) error { return c.learn(tx, &c.progress, h) })
	if err != nil || time.Since(c.saved) < time.Second {
		return err
	}
	return c.save(ctx)
}

// save records progress and faults, even if ctx has ended.
func (c *conversation) save(ctx context.Context) error {
	if !c.unsaved && len(c.faults) == 0 {
		return nil
	}
	defer c.owner.changed()
	c.saved = time.Now()
	err := c.book.Write(context.WithoutCancel(ctx), func(tx *logbook.Tx) error {
		for _, t := range c.faults {
			if err := report(tx, "", t.last, t.count); err != nil {
				return err
			}
		}
		// The station may have joined another hub meanwhile, which has confirmed none of this.
		m, err := membershipSetting.get(tx)
		if err != nil || !c.unsaved || !m.HubKey.Equal(c.HubKey) {
			return err
		}
		return progressSetting.set(tx, c.progress)
	})
	clear(c.faults)
	c.unsaved = false
	return err
}

// idle waits for a reason to make another pass.
func (c *conversation) idle(ctx context.Context) error {
	if err := sleep(ctx, passInterval); err != nil {
		return err
	}
	waiting, cancel := context.WithTimeout(ctx, heartbeat)
	grown := make(chan struct{})
	go func() {
		_, _ = c.book.Wait(waiting, c.position) // The pass meets any error again.
		close(grown)
	}()
	defer func() {
		cancel()
		<-grown
	}()
	for !c.called {
		select {
		case m := <-c.link.Inbox():
			c.open(m)
			if len(c.faults) > 0 {
				return nil // A pass saves them.
			}
		case <-c.owner.kick:
			return nil
		case <-grown:
			return ctx.Err()
		case <-c.link.Alive().Done():
			return context.Cause(c.link.Alive())
		}
	}
	return nil
}
