package bolting

import (
	"math"
	"slices"
	"strings"
	"testing"

	"aligntool/internal/units"
)

// asPlanned confirms every bolt in order, at each pass's own torque.
func asPlanned(g Group) (events []Event) {
	for i, pass := range g.Passes {
		for _, bolt := range pass.Order {
			events = append(events, Event{Group: g.ID, Pass: i + 1, Bolt: bolt, Torque: pass.Torque})
		}
	}
	return events
}

func TestWorkResumesAtTheNextBolt(t *testing.T) {
	g := mustPlan(t, "SCE200 50×80").Groups[0]
	events := asPlanned(g)
	for i, want := range events {
		p := g.Progress(events[:i], DefaultBand())
		if p.Complete || p.Next.Pass != want.Pass || p.Next.Bolt != want.Bolt {
			t.Fatalf("after %d bolts the next is %+v, want %+v", i, p.Next, want)
		}
	}
	p := g.Progress(events, DefaultBand())
	if len(events) != 48 || !p.Complete || slices.ContainsFunc(p.Marks, func(m Mark) bool { return m.OutOfOrder }) {
		t.Errorf("got %+v", p)
	}
	if again := g.Recheck().Progress(events, DefaultBand()); len(again.Marks) != 12 || again.Next.Bolt != 1 {
		t.Errorf("the first tightening counts for the re-check: %+v", again)
	}
}

func TestOneBoltsHistory(t *testing.T) {
	g := mustPlan(t, "SCE250 20×30", Answer{Arrangement: 1}).Groups[0] // 95 N·m, which is also the maximum
	at := func(torque units.Torque) Event { return Event{Group: g.ID, Pass: 1, Bolt: 1, Torque: &torque} }
	objected := func(torque float64, objection Objection) Event {
		return Event{Group: g.ID, Pass: 1, Bolt: 1, Torque: new(nm(torque)), Objection: objection}
	}
	tap, action := Event{Group: g.ID, Pass: 1, Bolt: 1}, Event{Group: g.ID, Pass: 1, Bolt: 1, Action: "nut replaced"}
	for name, tc := range map[string]struct {
		events []Event
		want   State
	}{
		"tap":                     {[]Event{tap}, Done},
		"on the lower edge":       {[]Event{at(nm(90.25))}, Done},
		"just under":              {[]Event{at(nm(90.25) - 1)}, Under},
		"just over the maximum":   {[]Event{at(nm(95) + 1)}, Over},
		"under, then right":       {[]Event{at(nm(80)), at(nm(94))}, Done},
		"right, then under":       {[]Event{at(nm(94)), at(nm(80))}, Under},
		"action on an under":      {[]Event{at(nm(80)), action}, Under},
		"over, then right":        {[]Event{at(nm(99)), at(nm(94)), tap}, Over},
		"over, then an action":    {[]Event{at(nm(99)), action}, Pending},
		"an action, then a tap":   {[]Event{at(nm(99)), action, tap}, Pending},
		"an action, under, a tap": {[]Event{at(nm(99)), action, at(nm(80)), tap}, Under},
		"an action, then right":   {[]Event{at(nm(99)), action, at(nm(94))}, Done},
		"right before the action": {[]Event{at(nm(99)), at(nm(94)), action}, Pending},
		"the wrench objects":      {[]Event{objected(94, ObjectionNotOK)}, Under},
		"an unknown objection":    {[]Event{objected(94, "angle")}, Under},
		"it objects, then right":  {[]Event{objected(94, ObjectionNotOK), at(nm(94))}, Done},
		"it objects to an over":   {[]Event{objected(99, ObjectionNotOK)}, Over},
		"it says high":            {[]Event{objected(94, ObjectionHigh)}, Over},
		"action, then over":       {[]Event{action, at(nm(99))}, Over},
		"over again":              {[]Event{at(nm(99)), action, at(nm(96))}, Over},
		"over, under, an action":  {[]Event{at(nm(99)), at(nm(10)), action}, Pending},
		"another group's":         {[]Event{{Group: "other", Pass: 1, Bolt: 1}}, Pending},
	} {
		p := g.Progress(tc.events, DefaultBand())
		if p.Marks[0].State != tc.want || p.Complete != (tc.want == Done) {
			t.Errorf("%s: got %+v, want %s", name, p, tc.want)
		}
	}
	mark := g.Progress([]Event{at(nm(99)), action, at(nm(94))}, DefaultBand()).Marks[0]
	if *mark.OverTorque != nm(99) || *mark.Torque != nm(94) || !slices.Equal(mark.Actions, []string{"nut replaced"}) {
		t.Errorf("the over-torque is forgotten: %+v", mark)
	}
}

func TestALoosenedBoltIsTightenedAgainInEveryLaterPass(t *testing.T) {
	g := mustPlan(t, "SCE200 50×80").Groups[0]
	events := append(asPlanned(g),
		Event{Group: g.ID, Pass: 2, Bolt: 5, Torque: new(nm(55))},
		Event{Group: g.ID, Pass: 2, Bolt: 5, Action: "Loosened and tightened again"})
	tap := Event{Group: g.ID, Pass: 2, Bolt: 5}
	if err := g.Admit(tap, g.Progress(events, DefaultBand())); err == nil || !strings.Contains(err.Error(), "give the torque") {
		t.Errorf("a tap got %v", err)
	}
	for i, torque := range []float64{23, 33, 33} {
		p := g.Progress(events, DefaultBand())
		if p.Complete || p.Next.Pass != i+2 || p.Next.Bolt != 5 || p.Next.NeedsTorque != (i == 0) {
			t.Fatalf("the next is %+v, want bolt 5 in pass %d", p.Next, i+2)
		}
		events = append(events, Event{Group: g.ID, Pass: i + 2, Bolt: 5, Torque: new(nm(torque))})
	}
	p := g.Progress(events, DefaultBand())
	if !p.Complete || slices.ContainsFunc(p.Marks, func(m Mark) bool { return m.OutOfOrder }) {
		t.Errorf("got %+v", p)
	}
}

func TestWindows(t *testing.T) {
	band := Band{UnderPercent: 10, OverPercent: 20}
	reamer, clamp := mustPlan(t, "SPC-08S", Answer{Count: 6}).Groups[0], mustPlan(t, "SCD 50").Groups[0]
	for _, tc := range []struct{ got, want *Window }{
		{reamer.Window(0, band), &Window{0, nm(240)}},
		{reamer.Window(2, band), &Window{nm(180), nm(240)}},
		{clamp.Window(0, band), &Window{nm(2), nm(6)}},
		{clamp.Window(3, band), &Window{nm(10.8), nm(12)}},
	} {
		if *tc.got != *tc.want {
			t.Errorf("got %v, want %v", tc.got, tc.want)
		}
	}
	if got := mustPlan(t, "SPCL 180").Groups[0].Window(2, band); got != nil {
		t.Errorf("an SPCL is judged by %v", got)
	}
	for _, bad := range []Band{{-1, 5}, {5, 21}, {math.NaN(), 5}} {
		if bad.Validate() == nil || band.Validate() != nil {
			t.Errorf("%v is accepted, or %v refused", bad, band)
		}
	}
}

func TestOutOfOrderIsMarked(t *testing.T) {
	g := mustPlan(t, "FCL-90").Groups[0] // 1, 3, 2, 4
	var events []Event
	for _, bolt := range []int{1, 2, 3, 1, 4} {
		events = append(events, Event{Group: g.ID, Pass: 1, Bolt: bolt})
	}
	events = append(events, Event{Group: g.ID, Pass: 3, Bolt: 1})
	p := g.Progress(events, DefaultBand())
	for _, m := range p.Marks {
		if m.OutOfOrder != (m.Pass == 1 && m.Bolt == 2 || m.Pass == 3 && m.Bolt == 1) {
			t.Errorf("got %+v", m)
		}
	}
	if p.Next.Pass != 2 || p.Next.Bolt != 1 {
		t.Errorf("the next is %+v", p.Next)
	}
}

func TestAdmit(t *testing.T) {
	g := mustPlan(t, "SCD 50").Groups[0]
	sofar := g.Progress([]Event{{Group: g.ID, Pass: 1, Bolt: 1, Torque: new(nm(20))}}, DefaultBand())
	for want, e := range map[string]Event{
		"no bolt 9":          {Pass: 1, Bolt: 9},
		"in stage 5":         {Pass: 5, Bolt: 1},
		"above 0":            {Pass: 1, Bolt: 2, Torque: new(nm(-4))},
		"needs no action":    {Pass: 1, Bolt: 2, Action: "replaced"},
		"without its torque": {Pass: 1, Bolt: 2, Objection: ObjectionNotOK},
		"say what":           {Pass: 1, Bolt: 1, Action: " "},
	} {
		if err := g.Admit(e, sofar); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", e, err, want)
		}
	}
	if err := g.Admit(Event{Pass: 1, Bolt: 1, Action: "replaced"}, sofar); err != nil {
		t.Error(err)
	}
	uncounted := mustPlan(t, "SCE200 24×50").Groups[0]
	if p := uncounted.Progress(asPlanned(uncounted), DefaultBand()); p.Complete || uncounted.Admit(Event{Pass: 1, Bolt: 1}, p) == nil {
		t.Error("screws that nobody has counted can be completed")
	}
}
