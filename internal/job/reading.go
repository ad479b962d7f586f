package job

import (
	"cmp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Measurement is what a [Reading] and a [Point] have in common.
type Measurement struct {
	Quantity Quantity `json:"quantity"`
	// Runout is the id of a runout step, if this is that hub's or spacer's own rim or face.
	Runout string `json:"runout,omitempty"`
	// Round is the round that was current when the value was taken, from 1; zero is the present one.
	// With it, a value that waited on a tablet cannot slip past a move.
	Round  int          `json:"round,omitempty"`
	Count  units.Length `json:"count_nm,omitempty"` // the gauge's resolution; zero in the first release's typed values
	Source Source       `json:"source"`

	// Unit is the one that a typed value was read in, and Bare says that it named none itself.
	Unit units.Unit `json:"unit,omitempty"`
	Bare bool       `json:"bare,omitempty"`
	// InchStyle says that it was written as inches usually are, such as .010.
	InchStyle bool `json:"inch_style,omitempty"`
	// Stated says that Count is the user's figure, and not the usual one for the unit.
	Stated bool `json:"stated,omitempty"`
	// Format is how an instrument wrote the value. It changes when the instrument is switched to another unit.
	Format string `json:"format,omitempty"`
	// Fixes names the doubt whose fix this value is.
	Fixes tolerance.DoubtID `json:"fixes,omitempty"`
}

// Admits says why a measurement of this sort cannot be saved, before anyone takes it.
func (j *Job) Admits(m Measurement) error {
	if err := m.Quantity.check(); err != nil {
		return err
	}
	if m.Runout != "" {
		return j.admitsRunout(m)
	}
	if err := j.admitsAlignment(); err != nil {
		return err
	}
	round := j.round(m.Round)
	if round == nil {
		return errs.Conflictf("the move before this reading was voided: measure again")
	}
	return m.Quantity.suits(round.Setup.Method)
}

func (j *Job) admitsAlignment() error {
	if len(j.Rounds()) == 0 {
		return errs.Invalidf("job %s has no coupling, so there is nothing to align", j.Tag)
	}
	return nil
}

func (j *Job) admitsRunout(m Measurement) error {
	step, err := j.Step(m.Runout)
	if err == nil && (step.Kind != catalog.RunoutStep || m.Quantity != Rim && m.Quantity != Face) {
		return errs.Invalidf("step %s has no %s runout: a runout step takes rim and face", step.ID, m.Quantity.Label())
	}
	return err
}

func (j *Job) round(number int) *Round {
	if number = cmp.Or(number, len(j.Rounds())); number < 1 || number > len(j.Rounds()) {
		return nil
	}
	return j.Rounds()[number-1]
}

func (m *Measurement) prepare(w *Writer, readings units.Readings) error {
	m.Source.complete()
	m.settleCount(w.job.Units, readings)
	if err := w.job.Admits(*m); err != nil {
		return err
	}
	if m.Runout != "" {
		step, err := w.job.Step(m.Runout)
		m.Runout = step.ID
		m.Round = 0
		return err
	}
	m.Round = cmp.Or(m.Round, len(w.job.Rounds()))
	return w.refreshLimits()
}

type runoutKey struct {
	step     string
	quantity Quantity
}

// Current is the set that stands for a measurement's quantity, or nil.
func (j *Job) Current(m Measurement) *Set {
	if m.Runout != "" {
		return j.runouts[runoutKey{m.Runout, m.Quantity}]
	}
	if round := j.round(m.Round); round != nil {
		return round.Sets[m.Quantity]
	}
	return nil
}

func (j *Job) setCurrent(m Measurement, set *Set) {
	if m.Runout != "" {
		j.runouts[runoutKey{m.Runout, m.Quantity}] = set
	} else if round := j.round(m.Round); round != nil {
		round.Sets[m.Quantity] = set
	}
}

func (m Measurement) label(j *Job) lang.Text {
	if step, err := j.Step(m.Runout); m.Runout != "" && err == nil {
		return lang.F("%s, %s", step.Title, m.Quantity.Label())
	}
	return lang.F("Round %d, %s", m.Round, m.Quantity.Label())
}

// Reading is a whole measurement of one quantity. It replaces any earlier one
// in its round. Exactly one of its values is set.
type Reading struct {
	Measurement
	Dial      *units.Readings  `json:"dial,omitempty"`
	Sweep     *Sweep           `json:"sweep,omitempty"`
	Length    *units.Length    `json:"length_nm,omitempty"`
	Alignment *align.Alignment `json:"alignment,omitempty"`
}

// TypedReading reads text as its quantity is written: a dial's readings, or one length.
func TypedReading(m Measurement, text string, notation units.Notation) (*Reading, error) {
	m = m.Typed(notation.Unit, text)
	if m.Quantity.IsDial() {
		readings, err := notation.Readings(text)
		return &Reading{Measurement: m, Dial: &readings}, err
	}
	length, err := notation.Length(text)
	return &Reading{Measurement: m, Length: &length}, err
}

func (*Reading) kind() string { return "job.reading" }

// hasItsValue reports whether exactly one value is set, of a sort that the quantity takes.
func (r *Reading) hasItsValue() bool {
	isDial := r.Quantity.IsDial()
	given := []bool{r.Dial != nil, r.Sweep != nil, r.Length != nil, r.Alignment != nil}
	fitting := []bool{isDial, isDial, !isDial && r.Quantity != Alignment, r.Quantity == Alignment}
	at := slices.Index(given, true)
	return at >= 0 && fitting[at] && !slices.Contains(given[at+1:], true)
}

func (r *Reading) prepare(w *Writer) error {
	if !r.hasItsValue() {
		return errs.Invalidf("this is not a value for %s", r.Quantity.Label())
	}
	if r.Quantity == Spacing {
		if err := tolerance.ValidSpacing(*r.Length); err != nil {
			return err
		}
	}
	return r.Measurement.prepare(w, *cmp.Or(r.Dial, &units.Readings{}))
}

func (r *Reading) apply(j *Job, record Record) {
	set := &Set{Quantity: r.Quantity, Records: []Record{record}, Sweep: r.Sweep, Length: r.Length, Alignment: r.Alignment, Count: r.Count}
	switch {
	case r.Dial != nil:
		set.Dial = *r.Dial
	case r.Sweep != nil && len(r.Sweep.Points) > 0:
		set.Dial.Points = r.Sweep.Points
	case r.Sweep != nil:
		set.Dial.TIR = &r.Sweep.TIR
	}
	j.setCurrent(r.Measurement, set)
}

func (r *Reading) describe(j *Job, unit units.Unit) lang.Text {
	set := Set{Sweep: r.Sweep, Length: r.Length, Alignment: r.Alignment, Dial: *cmp.Or(r.Dial, &units.Readings{})}
	return lang.F("%s: %s", r.label(j), set.Values(unit))
}
