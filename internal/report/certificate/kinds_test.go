package certificate

import (
	"strings"
	"testing"

	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/report/reporttest"
	"aligntool/internal/store/storetest"
	"aligntool/internal/units"
)

func textOf(t *testing.T, b *storetest.Bench) string {
	t.Helper()
	file, err := Make(t.Context(), b.Store, b.ID, Options{Format: HTML})
	storetest.Must(t, err)
	return strings.Join(htmlTexts(file), "")
}

func TestABoltJobClaimsOnlyWhatWasDone(t *testing.T) {
	b := storetest.New(t, job.Spec{Tag: "B-1", Part: "SPCL 180×140", Kind: job.KindBolts})
	b.Do(&job.WholePass{})
	b.Walk()
	b.Do(&job.Sign{})
	text := textOf(t, b)
	holds(t, text, "Tightening certificate", "No torque was measured", "No alignment was measured",
		"once for the whole stage", "bolt by bolt")
	for _, claim := range []string{"within its limit", "Bolt 1", "0 with a torque"} {
		if strings.Contains(text, reporttest.Squeezed(claim)) {
			t.Errorf("the certificate says %q", claim)
		}
	}
}

func TestAnEnteredCouplingIsNamedWithItsAuthor(t *testing.T) {
	sheet := &catalog.Datasheet{Name: "Falk 1070T10", MaxOffset: 200 * units.Micrometre, Source: "sheet 428-110"}
	b := storetest.New(t, job.Spec{Tag: "M-1", Part: "OTHER", RPM: 1750, Kind: job.KindAlign, Datasheet: sheet})
	text := textOf(t, b)
	holds(t, text, "Alignment record", "M-1 / Falk 1070T10", "Sato entered its figures", "sheet 428-110, entered by Sato")
	if strings.Contains(text, "OTHER") {
		t.Error("the certificate says OTHER")
	}
}
