package sim

import (
	"testing"

	"aligntool/internal/align"
)

func TestNeedlesComeToTheirReadingsAsTheFeetAreMoved(t *testing.T) {
	for _, method := range methods {
		if method.name == "typed" {
			continue // It has no dial.
		}
		t.Run(method.name, func(t *testing.T) {
			forMachines(t, 100, func(tr *trial) {
				method.rig(tr)
				tr.tapeFeet()
				tr.HoldGap = true
				if tr.either() {
					tr.setup.FixedHorizontal = []align.Foot{align.MovableRear, align.StationaryRear}
				}
				before := tr.solve(fourClock())
				degrees := []float64{90, 270, 45, 240}[tr.random.IntN(4)]
				steps, err := tr.setup.Needles(before, degrees)
				tr.must(err)
				if len(steps) != 2 {
					t.Fatalf("%d steps for two pairs of feet", len(steps))
				}
				tr.TurnTo(degrees)
				zero := tr.resting()
				for _, step := range steps {
					tr.move(step.Foot, 0, step.Move)
					now := tr.resting()
					if (len(step.Needles) == 2) == tr.feelers || len(step.Needles) == 0 {
						t.Fatalf("%d needles, with feelers: %v", len(step.Needles), tr.feelers)
					}
					for _, needle := range step.Needles {
						tr.within(string(needle.Dial), needle.Reading, now[needle.Dial]-zero[needle.Dial], 2*tr.scale.Resolution)
					}
				}
			})
		})
	}
}

func TestNeedlesAreRefusedWhereDialsCannotSeeASideMove(t *testing.T) {
	setup := align.Setup{Diameter: 200 * mm, Front: 300 * mm, Rear: 800 * mm}
	if _, err := setup.Needles(align.Solution{}, 0); err == nil {
		t.Error("dials at 12 o'clock were given readings")
	}
	if _, err := setup.Needles(align.Solution{Unread: align.Unread{Horizontal: true}}, 90); err == nil {
		t.Error("a plane that was not read was given readings")
	}
}
