package sync

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"aligntool/internal/logbook"
)

func (c *conversation) passUntilConfirmed(ctx context.Context) error {
	for {
		if err := c.pass(ctx); err != nil {
			return err
		}
		status, err := logbook.Get(context.WithoutCancel(ctx), c.book, ReadStatus)
		if err != nil || status.Waiting == 0 {
			return err
		}
	}
}

// pass asks the hub how far it has got, sends it the rest, and fetches what it has for this station.
func (c *conversation) pass(ctx context.Context) error {
	c.beginSession()
	err := c.exchange(ctx)
	if len(c.underway) > 0 && ctx.Err() == nil {
		c.owner.sizer.lost(max(slices.Max(c.underway), c.expected))
	}
	saveErr := c.save(ctx) // What a broken pass did achieve is saved too.
	if err := cmp.Or(err, saveErr); err != nil {
		return err
	}
	c.owner.timeout /= 2
	c.owner.setState(true, nil)
	return nil
}

// beginSession forgets the last pass, so that this one relies only on what the hub says now.
func (c *conversation) beginSession() {
	c.session = newToken()
	c.ticket = ""
	c.sent, c.answered = 0, 0
	c.expected = 0
	c.called = false
	c.progress = progress{}
	c.saved = time.Now()
}

func (c *conversation) exchange(ctx context.Context) error {
	theirs, err := c.hello(ctx)
	if err != nil {
		return err
	}
	if err := c.push(ctx, theirs); err != nil {
		return err
	}
	return c.pull(ctx, theirs)
}

// hello opens a session, and returns the header in which the hub says what it holds.
func (c *conversation) hello(ctx context.Context) (header, error) {
	h := c.header(typeHello)
	err := c.book.Read(ctx, func(tx *logbook.Tx) (err error) {
		if c.position, err = tx.Position(); err != nil {
			return err
		}
		h.holdings, err = c.introduce(tx)
		return err
	})
	if err == nil {
		err = c.send(ctx, h, nil)
	}
	if err != nil {
		return header{}, err
	}
	r, err := c.await(ctx)
	if err != nil {
		return header{}, err
	}
	c.ticket = r.header.Ticket
	c.progress.ClockWrong = time.UnixMilli(r.header.TimeMS).Sub(c.book.Clock()).Abs() > clockTolerance
	c.setBack = 0
	if c.progress.ClockWrong {
		c.setBack, err = logbook.Get(ctx, c.book, func(tx *logbook.Tx) (int64, error) {
			return c.setBackAfter(tx, c.progress.Confirmed.Seq)
		})
	}
	return r.header, err
}

// push sends the hub's own entries first, should a restore have cost it any, and then the station's.
func (c *conversation) push(ctx context.Context, theirs header) error {
	window := theirs.Window
	boxes := []*outbox{
		{chain: c.hubChain(), held: slices.Clone(theirs.HubChain), partial: theirs.Partial},
		{chain: c.stationChain(), held: slices.Clone(theirs.StationChain), partial: theirs.Partial},
	}
	for len(boxes) > 0 || len(c.underway) > 0 {
		windowFull := len(c.underway) >= max(window, 1)
		replyWaiting := len(c.underway) > 0 && len(c.link.Inbox()) > 0
		if len(boxes) == 0 || windowFull || replyWaiting {
			r, err := c.await(ctx)
			if err != nil {
				return err
			}
			window = r.header.Window
			continue
		}
		sent, err := c.pushOne(ctx, boxes[0])
		if err != nil {
			return err
		}
		if !sent {
			boxes = boxes[1:]
		}
	}
	return nil
}

func (c *conversation) pushOne(ctx context.Context, box *outbox) (sent bool, err error) {
	next, err := logbook.Get(ctx, c.book, func(tx *logbook.Tx) (payload, error) {
		return box.next(tx, c.owner.sizer.size())
	})
	if err != nil || len(next.data) == 0 {
		return false, err
	}
	h := c.header(typePush)
	h.Piece = next.piece
	h.SetBackAfter = c.setBack
	if box.chain == c.stationChain() {
		h.StationChain = []logbook.Mark{next.last}
	}
	return true, c.send(ctx, h, next.data)
}

// pull asks until the hub has nothing left. The last request tells it that everything has arrived.
func (c *conversation) pull(ctx context.Context, theirs header) error {
	c.recovering = c.progress.Diverged
	for {
		h := c.header(typePull)
		h.MaxPayload = c.owner.sizer.size()
		var held []logbook.Mark
		err := c.book.Read(ctx, func(tx *logbook.Tx) (err error) {
			if held, err = tx.Held(c.hubChain(), theirs.HubChain); err != nil {
				return err
			}
			if h.Partial, err = c.partial(tx); err != nil {
				return err
			}
			if h.HubChain, err = tx.Heads(c.hubChain()); err != nil || !c.recovering {
				return err
			}
			head, err := c.ownHead(tx)
			h.RecoverAfter = &head
			h.StationChain = []logbook.Mark{head}
			return err
		})
		if err == nil {
			err = c.send(ctx, h, nil)
		}
		if err != nil {
			return err
		}
		if len(held) < len(theirs.HubChain) || c.recovering {
			c.expected = h.MaxPayload
		}
		r, err := c.await(ctx)
		if err != nil || len(r.data) == 0 {
			return err
		}
		if err := c.book.Write(ctx, func(tx *logbook.Tx) error { return c.storeReply(tx, r) }); err != nil {
			c.note(err)
			return err
		}
	}
}

// storeReply stores the hub's entries that a reply carries, or a piece of one.
func (c *conversation) storeReply(tx *logbook.Tx, r *reply) (err error) {
	var records []logbook.Record
	if r.header.Piece == (piece{}) {
		records, err = c.unpack(tx.Station(), r.data)
	} else {
		records, err = c.assemble(tx, r.header.Piece, r.data)
	}
	if err != nil {
		return err
	}
	accepted, err := c.accept(tx, records)
	c.owner.received += accepted.Added
	c.progress.Diverged = false // The next reply shows whether it still is.
	if errors.Is(err, logbook.ErrGap) {
		return refusedGap
	}
	return err
}
