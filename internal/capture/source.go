package capture

import (
	"slices"
	"strconv"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
)

// Source is one value that can be followed: an instrument, or one detector of a head that sends several.
type Source struct {
	ID string
	gauge.Status
	channel *int
}

// Sources lists every source, connected or not.
func (g *Gauges) Sources() (all []Source) {
	for _, status := range g.Statuses() {
		channels := g.channelsOf(status)
		if len(channels) < 2 {
			all = append(all, Source{ID: status.Instrument.Name, Status: status})
			continue
		}
		for _, channel := range channels {
			all = append(all, Source{status.Instrument.Name + " #" + strconv.Itoa(channel), status, &channel})
		}
	}
	return all
}

func (g *Gauges) channelsOf(status gauge.Status) []int {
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

// Dials lists the sources of length.
func (g *Gauges) Dials() []Source { return g.measuring(false) }

// Wrenches lists the sources of torque.
func (g *Gauges) Wrenches() []Source { return g.measuring(true) }

func (g *Gauges) measuring(torque bool) []Source {
	return slices.DeleteFunc(g.Sources(), func(s Source) bool { return s.Protocol.Torque != torque })
}

// SendAngle reports whether a head that knows its roll angle is live.
func (g *Gauges) SendAngle() bool {
	return slices.ContainsFunc(g.Sources(), func(s Source) bool { return s.Live() != nil && s.Live().Roll != nil })
}

func (g *Gauges) lengthSource(id string) (Source, error) {
	all := g.Dials()
	if at := slices.IndexFunc(all, func(s Source) bool { return s.ID == id }); at >= 0 {
		return all[at], nil
	}
	return Source{}, errs.Invalidf("there is no gauge %.130q: choose another, or the keypad", id)
}

func (s Source) sends(reading gauge.Reading) bool {
	return s.channel == nil || *s.channel == reading.Channel
}

func (s Source) among(readings []gauge.Reading) *gauge.Reading {
	if at := slices.IndexFunc(readings, s.sends); at >= 0 {
		return &readings[at]
	}
	return nil
}

// Live returns the source's present value, or nil.
func (s Source) Live() *gauge.Reading { return s.among(s.Readings) }

func (s Source) notLive() error {
	if s.State == gauge.Ready {
		return errs.Conflictf("the gauge %s sends only when its own button is pressed: press it", s.ID)
	}
	return errs.Conflictf("the gauge %s has no live value: check its cable, its battery and its display", s.ID)
}

// chosenSources finds the sources that a request names, and refuses one gauge in two places.
func (g *Gauges) chosenSources(ids map[job.Quantity]string) (map[job.Quantity]Source, error) {
	sources := map[job.Quantity]Source{}
	for quantity, id := range ids {
		chosen, err := g.lengthSource(id)
		if err != nil {
			return nil, err
		}
		for _, other := range sources {
			if other.ID == id {
				return nil, errs.Invalidf("%s is chosen for two dials: choose another for one, or measure one dial at a time", id)
			}
		}
		sources[quantity] = chosen
	}
	return sources, nil
}
