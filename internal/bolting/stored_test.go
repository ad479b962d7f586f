package bolting

import (
	"encoding/json"
	"testing"

	"aligntool/internal/units"
)

// originalGroup is one screw of 34 N·m, in the form that the first release stored.
const originalGroup = `{"id":"p.screws","name":{"en":"Clamp screws"},"count":1,
	"torque_unm":34000000,"max_unm":34000000,"order":"crosswise","passes":[
	{"kind":"tighten","name":{"en":"One third"},"torque_unm":11333333,"order":[1]},
	{"kind":"tighten","name":{"en":"Fully tight"},"torque_unm":34000000,"order":[1]}]}`

func TestAStoredPlanKeepsItsRules(t *testing.T) {
	var g Group
	if err := json.Unmarshal([]byte(originalGroup), &g); err != nil {
		t.Fatal(err)
	}
	g = g.Aimed(DefaultBand(), units.Nm)
	if *g.Passes[0].Torque != 11333333 || *g.Passes[1].Torque != nm(34) {
		t.Errorf("its targets moved to %s and %s", g.Passes[0].Torque, g.Passes[1].Torque)
	}
	events := []Event{
		{Group: g.ID, Pass: 1, Bolt: 1, Torque: new(nm(12))},
		{Group: g.ID, Pass: 2, Bolt: 1},
		{Group: g.ID, Pass: 1, Bolt: 1, Action: "Loosened and tightened again"},
	}
	if got := g.Progress(events[:2], DefaultBand()).Marks[0].State; got != Over {
		t.Errorf("12 N·m was an over-torque, and is now %s", got)
	}
	if p := g.Progress(events, DefaultBand()); !p.Complete {
		t.Errorf("the action closed the bolt, and no longer does: %+v", p)
	}
}

func TestGoodWorkIsCompleteWithoutTheNewerFields(t *testing.T) {
	g := mustPlan(t, "SCE200 50×80").Groups[0]
	events := asPlanned(g)
	events[0].Torque = new(nm(15))

	older := g
	older.Rules = RulesOriginal
	older.Passes = nil
	for _, pass := range g.Passes {
		older.Passes = append(older.Passes, Pass{Kind: pass.Kind, Centre: pass.Centre, Order: pass.Order})
	}
	if !g.Progress(events, DefaultBand()).Complete || !older.Progress(events, DefaultBand()).Complete {
		t.Error("good work is not complete under both rules")
	}
	if !g.SameFigures(older) || g.SameFigures(mustPlan(t, "SCE200 50×80", Answer{Torque: nm(30)}).Groups[0]) {
		t.Error("SameFigures must ignore the rules and heed the torque")
	}
}
