package gauge

import (
	"context"
	"io"
	"slices"
	"time"

	"aligntool/internal/gauge/codec"
)

const (
	usualInterval = 50 * time.Millisecond
	// replyTimeout is the wait before asking again. The slowest manual allows a second.
	replyTimeout = 1200 * time.Millisecond
	// lateReply is how long a frame may still be the answer to a request. Within
	// it a press can be mistaken for an answer, which only means pressing again;
	// the opposite mistake would store a value for the wrong position.
	lateReply = 3 * time.Second

	// A gauge that a press has frozen is asked for a value after releaseAfter,
	// which frees it. For releaseReply a frame is then no press.
	releaseAfter = 1100 * time.Millisecond
	releaseReply = 700 * time.Millisecond

	// No hand presses streamRun times with never a pause of handPause.
	streamRun = 25
	handPause = 600 * time.Millisecond
)

// asker is a link's account of its requests, by which it tells answers from button presses.
type asker struct {
	// turn is held through one exchange, as some lines are half duplex. It guards the next three fields.
	turn         chan struct{}
	nextAsk      time.Time
	lastEnquired time.Time
	// enquiredAsleep says that the last enquiry was met with silence, before the gauge had sent any value.
	enquiredAsleep bool

	// The link's mutex guards the rest.
	unanswered []request
	// misses counts the requests in a row that got no answer.
	misses      int
	lastAsked   time.Time
	lastUnasked time.Time
	// run counts the unasked frames that came without a pause.
	run           int
	buttonWaiters int
	// buttonWanted is when the last wait for a press ended.
	buttonWanted time.Time
	// retried says that asking was resumed after a press, and has had no answer since.
	retried bool
	// awake says that the gauge has sent a value since the port was opened.
	awake bool
	// enquiry is nil unless one awaits its answer.
	enquiry *enquiry
	// setting is the newest answer to an enquiry, or nil if the gauge has never given one.
	setting *codec.Frame
}

// question is what to send for one value.
type question struct {
	channel int
	parts   []string
	// window is how long a frame counts as the answer.
	window time.Duration
}

type request struct {
	channel       int
	sent, expires time.Time
	answered      chan struct{}
}

func (l *link) question(channel int) question {
	q := question{channel: NoChannel, parts: l.protocol.Request(l.options, channel), window: lateReply}
	if l.protocol.Addressed {
		q.channel = channel
	}
	return q
}

// classify settles the request that f answers, or else marks f if it is a press. The link's mutex is held.
func (l *link) classify(f *codec.Frame) {
	if f.IsAside() {
		return
	}
	l.awake = l.awake || f.HasValue()
	l.forgetExpired(f.Began)
	// The newest request is settled first, so that those a sleeping gauge ignored run out.
	for at, r := range slices.Backward(l.unanswered) {
		if !r.isAnsweredBy(f) {
			continue
		}
		// The true answer may yet follow noise.
		if !f.IsNoise() {
			close(r.answered)
			l.misses = 0
			l.retried = false
			l.unanswered = slices.Delete(l.unanswered, at, at+1)
		}
		return
	}
	l.noteUnasked(f)
}

func (l *link) forgetExpired(now time.Time) {
	l.unanswered = slices.DeleteFunc(l.unanswered, func(r request) bool { return now.After(r.expires) })
}

func (l *link) noteUnasked(f *codec.Frame) {
	switch gap := f.At.Sub(l.lastUnasked); {
	case gap > handPause:
		l.run = 0
	case gap > 0 && !l.protocol.Torque:
		l.run++
	}
	l.lastUnasked = f.At
	f.Pressed = !l.protocol.Streams && !f.IsStreamed() && l.run < streamRun
	// A press that was refused freezes the gauge too, and the request that frees it also asks for its mode again.
	if !f.Pressed || f.IsNoise() || f.IsRefusal() {
		return
	}
	if l.misses > 0 && !l.retried {
		// The gauge may only have been asleep, so it is worth asking once more.
		l.misses = 1
		l.retried = true
	}
	if l.protocol.Holds && l.protocol.Request != nil {
		time.AfterFunc(releaseAfter, func() { l.release(f.At) })
	}
}

// release frees a gauge that a press has frozen, or its next press could send the same value.
func (l *link) release(pressed time.Time) {
	l.mu.Lock()
	needed := l.lastUnasked.Equal(pressed) && l.lastAsked.Before(pressed)
	l.mu.Unlock()
	if needed {
		q := l.question(1)
		q.window = releaseReply
		l.ask(l.ended, q)
	}
}

// awaitButton notes that someone waits for a press, until done is called.
func (l *link) awaitButton() (done func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.buttonWaiters++
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.buttonWaiters--
		l.buttonWanted = time.Now()
	}
}

// askingHidesPresses is true while the button is in use on a gauge that does
// not answer: each of its presses would pass for the answer still owed.
func (l *link) askingHidesPresses() bool {
	const betweenPositions = 10 * time.Second
	l.mu.Lock()
	defer l.mu.Unlock()
	inUse := l.buttonWaiters > 0 || time.Since(l.buttonWanted) < betweenPositions
	return l.protocol.Button && l.misses >= 2 && inUse
}

func (r request) isAnsweredBy(f *codec.Frame) bool {
	return !f.Began.Before(r.sent) && f.Concerns(r.channel)
}

// takeTurn waits until the line is free, and reports false if ctx was done first.
func (l *link) takeTurn(ctx context.Context) bool {
	select {
	case l.turn <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

func (l *link) endTurn() { <-l.turn }

// ask sends each part when its turn comes, and reports whether the last was answered.
func (l *link) ask(ctx context.Context, q question) (answered bool) {
	if !l.takeTurn(ctx) {
		return false
	}
	defer l.endTurn()
	if !sleep(ctx, time.Until(l.nextAsk)) {
		return false
	}
	l.enquireIfDue()
	interval := usualInterval
	if l.protocol.Interval != nil {
		interval = max(interval, l.protocol.Interval(l.options))
	}
	l.nextAsk = time.Now().Add(interval)
	for _, part := range q.parts {
		answered = l.exchange(q, part)
	}
	return answered
}

// exchange waits for the reply even if its asker has gone, so that the next request does not collide with it.
func (l *link) exchange(q question, part string) bool {
	now := time.Now()
	r := request{channel: q.channel, sent: now, expires: now.Add(q.window), answered: make(chan struct{})}
	l.mu.Lock()
	l.lastAsked = now
	l.misses++ // An answer takes this back.
	l.forgetExpired(now)
	l.unanswered = append(l.unanswered, r)
	l.mu.Unlock()
	l.send(part)
	return l.await(r.answered, replyTimeout)
}

// await reports whether the answer came in time.
func (l *link) await(answered <-chan struct{}, timeout time.Duration) bool {
	select {
	case <-answered:
		return true
	case <-time.After(timeout):
	case <-l.ended.Done():
	}
	return false
}

// send ignores errors: the reader reports a port that has gone, and silence shows the rest.
func (l *link) send(part string) {
	if part != codec.PulseDTR {
		_, _ = io.WriteString(l.conn, part)
	} else if lines, ok := l.conn.(modemLines); ok {
		_ = lines.SetDTR(false)
		time.Sleep(codec.PulseTime)
		_ = lines.SetDTR(true)
	}
}

type modemLines interface{ SetDTR(on bool) error }

// sleep reports whether the whole time passed before ctx was done.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
