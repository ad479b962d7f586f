package gauge

import (
	"context"
	"time"

	"aligntool/internal/gauge/codec"
)

const (
	// enquiryTimeout is the wait for a gauge to tell its unit or mode. A later answer is still heeded.
	enquiryTimeout = 500 * time.Millisecond
	// enquiryEvery is how long an answer is trusted while a gauge is being asked for values.
	enquiryEvery = 2 * time.Second
	// reflexTime is how soon a value must follow an enquiry to be taken for its effect, and not for a press.
	reflexTime = 150 * time.Millisecond
)

// enquiry is a question about the gauge's unit or mode that awaits its answer.
type enquiry struct {
	sent     time.Time
	answered chan struct{}
}

// Check asks the gauge for its unit and mode, where its values show neither and it can be asked.
// Call it before each set. It returns a [Fault] if the gauge holds a minimum or a maximum, or is
// in another unit than it is read in; its values are then faults too, until it answers otherwise.
// It returns nil for a gauge that cannot tell, and it takes no press out of the queue.
func (g *Gauge) Check(ctx context.Context) error {
	l := g.link
	if len(l.protocol.Enquiries) == 0 {
		return nil
	}
	if !l.takeTurn(ctx) {
		return g.stopped(ctx)
	}
	defer l.endTurn()
	l.enquire()
	if l.ended.Err() != nil {
		return g.instrument.unplugged()
	}
	if setting := l.lastSetting(); setting != nil {
		return g.setup.Check(setting)
	}
	return nil
}

func (l *link) lastSetting() *codec.Frame {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.setting
}

// enquireIfDue asks again, because the operator may switch the gauge at any time. A gauge that
// has never answered is asked once more when it wakes, as it may have been off. The turn is held.
func (l *link) enquireIfDue() {
	l.mu.Lock()
	outdated := l.setting != nil && time.Since(l.lastEnquired) > enquiryEvery
	woken := l.setting == nil && l.awake && l.enquiredAsleep
	l.mu.Unlock()
	if outdated || woken {
		l.enquire()
	}
}

// enquire sends the protocol's enquiries, and gives up at the first that is met with silence. The turn is held.
func (l *link) enquire() {
	defer func() { l.lastEnquired = time.Now() }()
	defer l.setEnquiry(nil)
	l.enquiredAsleep = false
	for _, text := range l.protocol.Enquiries {
		e := &enquiry{sent: time.Now(), answered: make(chan struct{})}
		l.setEnquiry(e)
		// A port that takes no bytes must not hold up opening it.
		go l.send(text)
		if !l.await(e.answered, enquiryTimeout) {
			l.mu.Lock()
			l.enquiredAsleep = !l.awake
			l.mu.Unlock()
			return
		}
	}
}

func (l *link) setEnquiry(e *enquiry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.enquiry = e
}

// answersEnquiry reports whether f came of an enquiry, and so is for no listener. The link's mutex is held.
func (l *link) answersEnquiry(f *codec.Frame) bool {
	if f.IsSetting() {
		l.setting = f
	}
	if l.enquiry == nil || f.Began.Before(l.enquiry.sent) {
		return f.IsSetting()
	}
	// A gauge that knows no enquiries may send its value whatever it is asked.
	mayReflex := l.setting == nil && !l.protocol.Streams
	reflex := mayReflex && f.HasValue() && f.Began.Sub(l.enquiry.sent) < reflexTime
	if !f.IsSetting() && !f.IsRefusal() && !reflex {
		return false
	}
	close(l.enquiry.answered)
	l.enquiry = nil
	return true
}
