package station

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"sync"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
	"aligntool/internal/sim"
	"aligntool/internal/web"
)

const (
	retryAfter = 500 * time.Millisecond
	// pressKept is how long a page may take to say what a press was for.
	pressKept = 10 * time.Second
	// bounce is less than it takes to turn a shaft: a dial's second press within it is not meant,
	// and a gauge left in continuous output cannot fill every position with one value.
	bounce = 600 * time.Millisecond
)

// gauges are the station's instruments.
type gauges struct {
	*gauge.Manager
	ctx     context.Context
	folder  gauge.Folder
	rig     *sim.Rig
	pressed web.Feed[press]

	loading   sync.Mutex
	listeners map[string]listener

	mu       sync.Mutex
	channels map[string][]int // those heard from each instrument
	presses  []press
}

type listener struct {
	instrument gauge.Instrument
	stop       context.CancelFunc
}

// press is a value that an instrument's operator sent. It stays here: a page
// hears only its id, and answers with the bolt or the position that it is for.
type press struct {
	ID     string `json:"id"`
	Source string `json:"source"`
	taken
	// fault is what came in place of a value.
	fault *gauge.Fault
}

// taken is a reading with the instrument that gave it.
type taken struct {
	reading    gauge.Reading
	instrument gauge.Instrument
}

func newGauges(ctx context.Context, folder gauge.Folder, rig *sim.Rig) *gauges {
	g := &gauges{Manager: gauge.NewManager(folder), ctx: ctx, folder: folder, rig: rig, listeners: map[string]listener{}, channels: map[string][]int{}}
	if rig != nil {
		for _, instrument := range rig.Instruments() {
			_, _ = g.start(instrument) // the rig's own settings are sound
		}
	}
	_ = g.reload() // a faulty file is shown on the instruments page
	return g
}

// reload follows the data folder's file, which the command line may have changed.
func (g *gauges) reload() error {
	g.loading.Lock()
	defer g.loading.Unlock()
	saved, err := g.folder.Instruments()
	if err != nil {
		return err
	}
	for name, old := range g.listeners {
		if !slices.ContainsFunc(saved, func(i gauge.Instrument) bool { return reflect.DeepEqual(i, old.instrument) }) {
			old.stop()
			delete(g.listeners, name)
			err = errors.Join(err, g.Remove(name))
		}
	}
	for _, instrument := range saved {
		if _, running := g.listeners[instrument.Name]; running {
			continue
		}
		stop, fault := g.start(instrument)
		if err = errors.Join(err, fault); fault == nil {
			g.listeners[instrument.Name] = listener{instrument, stop}
		}
	}
	return err
}

func (g *gauges) start(instrument gauge.Instrument) (context.CancelFunc, error) {
	if err := g.Add(instrument); err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(g.ctx)
	go func() {
		for ctx.Err() == nil {
			g.listen(ctx, instrument.Name)
			pause(ctx, retryAfter/10)
		}
	}()
	return stop, nil
}

// listen passes on button presses and wrench clicks for as long as the instrument stays connected.
func (g *gauges) listen(ctx context.Context, name string) {
	open, err := g.Open(name)
	if err != nil {
		return
	}
	defer open.Close()
	if !open.Protocol().Button {
		<-ctx.Done()
		return
	}
	for last := (time.Time{}); ; {
		reading, err := open.Take(ctx, nil)
		switch fault, isFault := errors.AsType[*gauge.Fault](err); {
		case isFault:
			g.pressed.Publish(press{ID: job.NewID(), Source: name, fault: fault})
		case err != nil:
			return
		case reading.IsTorque || reading.At.Sub(last) > bounce:
			g.keep(press{ID: job.NewID(), Source: name, taken: g.took(reading, open.Instrument())})
			fallthrough
		default:
			last = reading.At
		}
	}
}

// took gives a simulated dial's reading the shaft's angle, as a laser head sends its own.
func (g *gauges) took(reading gauge.Reading, instrument gauge.Instrument) taken {
	if g.rig != nil && instrument.Simulated {
		reading.Roll = new(g.rig.Degrees())
	}
	return taken{reading, instrument}
}

func (g *gauges) keep(p press) {
	g.mu.Lock()
	g.presses = append(slices.DeleteFunc(g.presses, press.expired), p)
	g.mu.Unlock()
	g.pressed.Publish(p)
}

func (p press) expired() bool { return time.Since(p.reading.At) > pressKept }

func (g *gauges) press(id string) (press, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if at := slices.IndexFunc(g.presses, func(p press) bool { return p.ID == id && !p.expired() }); at >= 0 {
		return g.presses[at], nil
	}
	return press{}, errs.Invalidf("that value came too long ago to be sure what it was for: take it again")
}

// source is one value that can be followed: an instrument, or one detector of a head that sends several.
type source struct {
	ID string
	gauge.Status
	channel *int
}

func (g *gauges) sources() (all []source) {
	for _, status := range g.Statuses() {
		channels := g.channelsOf(status)
		if len(channels) < 2 {
			all = append(all, source{ID: status.Instrument.Name, Status: status})
			continue
		}
		for _, channel := range channels {
			all = append(all, source{status.Instrument.Name + " #" + strconv.Itoa(channel), status, &channel})
		}
	}
	return all
}

func (g *gauges) channelsOf(status gauge.Status) []int {
	if status.Instrument.Channel != nil {
		return nil
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	known := g.channels[status.Instrument.Name]
	for _, reading := range status.Readings {
		if !slices.Contains(known, reading.Channel) {
			known = slices.Sorted(slices.Values(append(known, reading.Channel)))
		}
	}
	g.channels[status.Instrument.Name] = known
	return known
}

// measuring are the sources of torque, or else those of length.
func (g *gauges) measuring(torque bool) []source {
	return slices.DeleteFunc(g.sources(), func(s source) bool { return s.Protocol.Torque != torque })
}

// sendAngle reports whether a head that knows its roll angle is live.
func (g *gauges) sendAngle() bool {
	return slices.ContainsFunc(g.sources(), func(s source) bool { return s.live() != nil && s.live().Roll != nil })
}

func (g *gauges) lengthSource(id string) (source, error) {
	all := g.measuring(false)
	if at := slices.IndexFunc(all, func(s source) bool { return s.ID == id }); at >= 0 {
		return all[at], nil
	}
	return source{}, errs.Invalidf("there is no gauge %.130q: choose another, or the keypad", id)
}

func (s source) sends(reading gauge.Reading) bool {
	return s.channel == nil || *s.channel == reading.Channel
}

func (s source) among(readings []gauge.Reading) *gauge.Reading {
	if at := slices.IndexFunc(readings, s.sends); at >= 0 {
		return &readings[at]
	}
	return nil
}

// live is the source's present value, or nil.
func (s source) live() *gauge.Reading { return s.among(s.Readings) }

func (s source) notLive() error {
	if s.State == gauge.Ready {
		return errs.Invalidf("the gauge %s sends only when its own button is pressed: press it", s.ID)
	}
	return errs.Invalidf("the gauge %s has no live value: check its cable, its battery and its display", s.ID)
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
