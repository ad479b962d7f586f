package sync

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"aligntool/internal/logbook"
)

// Result is a document that the hub keeps retained on the broker for other systems.
type Result struct {
	// Key names the document, and is encoded to make its topic's last level. A result without one is skipped.
	Key string
	// JSON is the document. If it is empty, the document is withdrawn.
	JSON json.RawMessage
}

// Results returns the present form of the documents that some entries after a position have changed,
// and the position to go on from, which equals after only when nothing is left. A few hundred at a time is right.
type Results func(ctx context.Context, after logbook.Position) (results []Result, next logbook.Position, err error)

const (
	// resultsWindow is how many results may be unacknowledged. At far more, Mosquitto drops messages for subscribers.
	resultsWindow = 20
	// maxFailures is how often the broker may hang up on a document before it is left out.
	maxFailures = 3
)

// publisher has a connection of its own, so that a broker that objects to a result does not interrupt stations.
type publisher struct {
	*Hub
	edition string
	source  Results
	// failures is keyed by [Result.Key]. While it holds any, the bookmark stays, so that a restart tries them again.
	failures map[string]failure
}

// failure counts how often the broker hung up on one form of a document.
type failure struct {
	document json.RawMessage
	count    int
}

// Publish keeps results retained on the broker until ctx ends. After a connect it publishes what the broker lacks:
// everything, if it has forgotten them or holds another edition. Change that whenever the documents' form does.
func (h *Hub) Publish(ctx context.Context, transport RetainingTransport, edition string, source Results) {
	p := publisher{Hub: h, edition: edition, source: source, failures: map[string]failure{}}
	dial := func(url string) (Retainer, error) { return transport.DialRetainer(ctx, h.broker, url) }
	pause := backoff{longest: 30 * time.Second}
	var lastURL string
	for {
		link, url, err := dialAny(h.broker.URLs, lastURL, dial)
		if err == nil { // Run reports a broker that cannot be reached.
			lastURL = url
			began := time.Now()
			err := p.publishAll(ctx, link)
			if ctx.Err() == nil {
				h.log.Warn("results are not being published", "error", err)
			}
			link.Close()
			if time.Since(began) > pause.longest {
				pause.reset()
			}
		}
		select {
		case <-pause.next():
		case <-ctx.Done():
			return
		}
	}
}

// publishAll publishes until something fails, or until the link or ctx ends, and returns the reason.
func (p publisher) publishAll(ctx context.Context, link Retainer) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	stop := context.AfterFunc(link.Alive(), func() { cancel(context.Cause(link.Alive())) })
	defer stop()
	err := p.follow(ctx, link)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// cursors says how far publishing has got on either side of start, the logbook's position when the link opened.
type cursors struct{ old, start, fresh logbook.Position }

// done returns the position up to which everything is published.
func (c cursors) done() logbook.Position {
	if c.old < c.start {
		return c.old
	}
	return c.fresh
}

// follow takes turns between new changes and old ones, so that today's result does not wait for ten years'.
func (p publisher) follow(ctx context.Context, link Retainer) error {
	marked, err := p.readBookmark(ctx, link)
	if err != nil {
		return err
	}
	start, err := logbook.Get(ctx, p.book, (*logbook.Tx).Position)
	if err != nil {
		return err
	}
	at := cursors{old: marked, start: start, fresh: start}
	for {
		before := at
		if at.fresh, err = p.publishAfter(ctx, link, at.fresh); err != nil {
			return err
		}
		if at.old < at.start {
			if at.old, err = p.publishAfter(ctx, link, at.old); err != nil {
				return err
			}
		}
		if at.done() > marked && len(p.failures) == 0 {
			marked = at.done()
			if err := p.writeBookmark(ctx, link, marked); err != nil {
				return err
			}
		}
		if at == before {
			if err := p.awaitEntries(ctx, at.fresh, 100*time.Millisecond); err != nil {
				return err
			}
		}
	}
}

// publishAfter publishes the source's next results, and returns the position to go on from.
func (p publisher) publishAfter(ctx context.Context, link Retainer, after logbook.Position) (logbook.Position, error) {
	results, next, err := p.source(ctx, after)
	if err != nil {
		return after, err
	}
	for _, r := range results {
		// The failures of a document's earlier form say nothing against this one.
		if !bytes.Equal(p.failures[r.Key].document, r.JSON) {
			delete(p.failures, r.Key)
		}
	}
	results = slices.DeleteFunc(results, func(r Result) bool {
		return r.Key == "" || p.failures[r.Key].count >= maxFailures
	})
	window := resultsWindow
	if len(p.failures) > 0 {
		window = 1 // The blame must fall on the right one.
	}
	for some := range slices.Chunk(results, window) {
		if err := p.publishSome(ctx, link, some); err != nil {
			return after, err
		}
	}
	return next, nil
}

func (p publisher) publishSome(ctx context.Context, link Retainer, results []Result) error {
	messages := make([]Message, len(results))
	for i, r := range results {
		messages[i] = Message{Topic: p.topics.result(r.Key), Data: r.JSON}
	}
	acknowledged, err := link.Retain(ctx, messages...)
	for _, r := range results[:acknowledged] {
		delete(p.failures, r.Key)
	}
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		p.noteFailure(results[acknowledged])
	}
	return err
}

func (p publisher) noteFailure(r Result) {
	count := p.failures[r.Key].count + 1
	p.failures[r.Key] = failure{document: r.JSON, count: count}
	if count == maxFailures {
		p.log.Warn("the broker will not take a result, which is left out: raise its packet limit",
			"key", r.Key, "bytes", len(r.JSON))
	}
}
