package job_test

import (
	"strings"
	"testing"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/store"
	"aligntool/internal/store/storetest"
	"aligntool/internal/units"
)

func TestAChangeThatWaitedReplacesNoNewerWork(t *testing.T) {
	reading := func(quantity job.Quantity, device string) job.Change {
		m := job.Measurement{Quantity: quantity, Round: 1, Source: job.Source{Device: device}}
		reading, err := job.TypedReading(m, "0.5", units.Notation{})
		storetest.Must(t, err)
		return reading
	}
	sag := func(micrometres units.Length) job.Change {
		return &job.SetUp{Setup: align.Setup{Sag: micrometres * units.Micrometre}}
	}
	for name, c := range map[string]struct {
		by            string
		newer, waited job.Change
		refused       bool
	}{
		"the same set":               {"Ito", reading(job.Rim, ""), reading(job.Rim, "tablet"), true},
		"the same set and person":    {"Sato", reading(job.Rim, "laptop"), reading(job.Rim, "tablet"), true},
		"a signature":                {"Sato", &job.Sign{Deviation: "left so"}, reading(job.Face, "tablet"), true},
		"a move past a reading":      {"Ito", reading(job.Rim, ""), &job.Move{}, true},
		"another's set-up":           {"Ito", sag(20), sag(50), true},
		"a new unit":                 {"Ito", &job.Amend{Units: job.Units{Unit: units.Mils}, Reason: "dials"}, reading(job.Rim, "tablet"), true},
		"an answer about other sets": {"Ito", reading(job.Rim, ""), &job.Confirm{Doubt: job.DoubtRetaken, Reason: "typo"}, true},

		"the other dial":          {"Ito", reading(job.Face, ""), reading(job.Rim, "tablet"), false},
		"the tablet's own set":    {"Sato", reading(job.Rim, "tablet"), reading(job.Rim, "tablet"), false},
		"the tablet's own set-up": {"Sato", sag(20), sag(50), false},
		"a move after its own":    {"Sato", reading(job.Rim, "tablet"), &job.Move{}, false},
		"a note":                  {"Ito", reading(job.Rim, ""), &job.Note{Text: "guard refitted"}, false},
	} {
		t.Run(name, func(t *testing.T) {
			b := storetest.New(t, storetest.Pump)
			seen := b.Head
			_, err := b.Store.Apply(t.Context(), b.ID, store.Actor{By: c.by}, c.newer)
			storetest.Must(t, err)
			guard := job.Waited(seen, "tablet", []job.Change{c.waited})
			_, err = b.Store.Apply(t.Context(), b.ID, store.Actor{By: "Sato"}, guard, c.waited)
			if c.refused != (err != nil) || c.refused && !strings.Contains(err.Error(), c.by+" saved newer work") {
				t.Errorf("got %v", err)
			}
		})
	}
}
