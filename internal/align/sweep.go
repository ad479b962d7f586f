package align

import (
	"slices"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Turn is what a trace shows of how far the shaft was turned.
type Turn string

// What a trace can show.
const (
	// TurnSeen passed its highest and its lowest value and came back to its start.
	TurnSeen Turn = "seen"
	// TurnMarked has a mark at each quarter turn, and its values agree with them.
	TurnMarked Turn = "marked"
	// TurnMeasured has angles from the head that go all the way round.
	TurnMeasured Turn = "measured"
	// TurnUnsure fits a full turn, but also less: it is flat, has a single hump as there-and-back
	// has too, or has several as smooth rocking has. Only the user can say.
	TurnUnsure Turn = "unsure"
	// TurnShort did not come back to its start.
	TurnShort Turn = "short"
	// TurnPartial covers only part of the circle, by its angles or by its shape.
	TurnPartial Turn = "partial"
	// TurnBack came back to its start the way it went.
	TurnBack Turn = "back"
	// TurnRocked reverses more sharply than a turning shaft can.
	TurnRocked Turn = "rocked"
	// TurnSparse has too few values to be sure of its peaks.
	TurnSparse Turn = "sparse"
)

// Proven reports whether the trace shows a full turn without the user's word.
func (t Turn) Proven() bool { return t == TurnSeen || t == TurnMarked || t == TurnMeasured }

// Range is the values of a trace from index From up to, but not including, To.
type Range struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// Trace is what a gauge streamed, at a steady rate, while the shaft was turned by hand.
type Trace struct {
	Values []units.Length
	Count  units.Length // the gauge's resolution; zero is TypedCount

	// Degrees is the dial's clock angle at each value, from a head that sends it.
	// If there is one for every value, Marks are not needed.
	Degrees []float64

	// Marks are [QuarterMarks] indices into Values: the start, and the end of each quarter turn.
	Marks []int
	// FirstMark is the dial's clock angle at the first mark, in degrees.
	FirstMark float64
	// Anticlockwise says that the marks run 12, 9, 6, 3 o'clock.
	Anticlockwise bool

	// FullTurn is the user's word that the shaft went all the way round in
	// one direction. It does not overrule a trace that shows otherwise.
	FullTurn bool
}

// Sweep is what a trace says of one turn.
type Sweep struct {
	TIR          units.Length `json:"tir_nm"`            // without the bumps
	TIRWithBumps units.Length `json:"tir_with_bumps_nm"` // the plain spread of every value
	LeftOut      []Range      `json:"left_out,omitempty"`
	Turn         Turn         `json:"turn"`
	// CameRound is true for a proven turn, and for TurnUnsure on the user's word.
	CameRound bool `json:"came_round"`
	// Doubt says what to do about a sweep that did not come round.
	Doubt lang.Text `json:"doubt,omitzero"`

	// Points are readings at angles, without the bumps, from which moves can be solved. Marks
	// give them if the sweep came round; a head's angles give them for whatever arc they cover.
	Points []units.Point `json:"points,omitempty"`
	// MarksRefused says that there were marks, but too few or too many, or not
	// where the values put the quarter turns. The trace was judged without them.
	MarksRefused bool `json:"marks_refused,omitempty"`
	// Still says that the gauge never moved by more than a count, as when it touches nothing.
	Still bool `json:"still,omitempty"`
}

// AnalyseSweep is [Trace.Analyse] for values that have neither marks nor angles.
func AnalyseSweep(values []units.Length, count units.Length, statedFullTurn bool) Sweep {
	return Trace{Values: values, Count: count, FullTurn: statedFullTurn}.Analyse()
}

// Analyse finds the TIR under the bolt holes, and whether the shaft came round.
func (t Trace) Analyse() Sweep {
	t.Count = Dial{Count: t.Count}.count()
	sweep := Sweep{Turn: TurnSparse}
	if len(t.Values) > 0 {
		sweep.TIRWithBumps = slices.Max(t.Values) - slices.Min(t.Values)
		sweep.TIR = sweep.TIRWithBumps
		sweep.Still = sweep.TIRWithBumps <= t.Count
	}
	if len(t.Values) >= fewestValues {
		t.read(&sweep)
	}
	sweep.CameRound = sweep.Turn.Proven() || sweep.Turn == TurnUnsure && t.FullTurn
	if !sweep.CameRound {
		sweep.Doubt = sweep.doubt()
	}
	return sweep
}

// fewestValues is one every 30°. How far that misses a peak is checked against the gauge's count.
const fewestValues = 12

func (t Trace) read(sweep *Sweep) {
	step := heldFor(t.Values, t.Count)
	c := newCurve(t.Values, step, t.Count)
	for _, r := range c.leaveOutBumps() {
		sweep.LeftOut = append(sweep.LeftOut, Range{max(0, (r.From-1)*step+1), min(r.To*step, len(t.Values))})
	}
	c.smooth()
	sweep.TIR = min(sweep.TIR, roundUp(c.swing()))
	sweep.Turn = c.turn()

	switch {
	case t.hasAngles():
		sweep.useAngles(c, t.angles(step))
	case len(t.Marks) > 0:
		sweep.useMarks(c, t, step)
	}
}

func (s Sweep) doubt() lang.Text {
	switch {
	case s.Still && s.Turn == TurnUnsure:
		return lang.T("The gauge never moved by more than one count. Check that it touches the hub. " +
			"Then confirm that you turned the shaft a full turn, or sweep again.")
	case s.MarksRefused && s.Turn == TurnUnsure:
		return lang.T("The marks do not match the trace. " +
			"Sweep again, and mark the start and each quarter turn as the dial reaches it: five marks in all.")
	}
	return s.Turn.doubt()
}

func (t Turn) doubt() lang.Text {
	switch t {
	case TurnUnsure:
		return lang.T("The trace alone cannot show that the shaft came round. " +
			"Confirm that you turned it a full turn in one direction, or sweep again.")
	case TurnPartial:
		return lang.T("The trace covers only part of a turn. " +
			"Sweep again, all the way round and a little past the start, or take clock readings.")
	case TurnBack:
		return lang.T("The trace returns the way it went, as if the shaft was turned back. " +
			"Sweep again, one steady turn in one direction, from a spot between bolt holes.")
	case TurnRocked:
		return lang.T("The trace swings to and fro, as if the shaft was rocked. " +
			"Sweep again, one turn only, in one direction. If the hub is oval or lobed, take clock readings.")
	case TurnSparse:
		return lang.T("The trace has too few values, or jumps too fast, to be sure of its peaks. " +
			"Sweep again, turning slowly, from a spot between bolt holes.")
	}
	return lang.T("The sweep did not come round: the gauge never returned to its first value. " +
		"Turn the shaft a full turn, starting and stopping between bolt holes; if you did, the gauge or bracket slipped.")
}
