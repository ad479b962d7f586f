package main

import (
	"bytes"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"aligntool/internal/account"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/web/station/pairing"
)

// storedFolder is a copy of a data folder as an earlier release left it. Its keys serve this test alone.
func storedFolder(t *testing.T, name string) tool {
	a := newTool(t)
	if err := os.CopyFS(a.dir, os.DirFS(filepath.Join("testdata", name))); err != nil {
		t.Fatal(err)
	}
	return a
}

func (a tool) openLogbook() *logbook.Logbook {
	book, err := logbook.OpenExisting(a.t.Context(), a.dir)
	if err != nil {
		a.t.Fatal(err)
	}
	a.t.Cleanup(func() { book.Close() })
	return book
}

func TestFoldersOfTheFirstFormatOpenWhole(t *testing.T) {
	station, hub := storedFolder(t, "format-1/station"), storedFolder(t, "format-1/hub")
	for _, a := range []tool{station, hub} {
		a.say(0, "verify")
		for _, list := range []string{"job list", "job list --reindex"} {
			mustContain(t, strings.Join(strings.Fields(a.say(0, list).stdout), " "),
				"P-101 SPCL 180×140 IN LIMITS, WITH WARNINGS approved 佐藤 calibration overdue", "F-1 SPC-03S FAIL rejected Ito deviation",
				"R-1 SCD 50 INCOMPLETE planned", "R-2 SCD 50 INCOMPLETE withdrawn")
		}
		// Rim 0, 0.16, 0.16, 0 was found, and a sweep with a TIR of 0.04 left.
		mustContain(t, a.say(0, "job show P-101").stdout, "0.113 mm", "TIR 0.040 mm from a sweep", "Nagoya works", "12 of 12 steps", "Approved")
		mustContain(t, a.say(0, "job log P-101").stdout, "instrument: rim 21045678", "VOID  Round 2, face: TIR 3.000 mm", "front feet up 0.100 mm, rear feet left 0.100 mm",
			"Soft foot", "Note: 据付後")
		mustContain(t, a.say(exitFail, "job show F-1").stdout, "≤ 0.050 mm", "plant.toml", "DEVIATION by Ito", "replaced the bolt", "Rejected: realign")
		mustContain(t, a.say(exitIncomplete, "job show R-1").stdout, "Work order: at the next stop")
		if log := a.say(0, "job log P-101").stdout + a.say(0, "job log F-1").stdout; strings.Contains(log, "cannot read") {
			t.Errorf("an entry no longer opens:\n%s", log)
		}
		a.wantPhoto("P-101")
	}

	mustContain(t, station.say(0, "instrument list").stdout, "rim", "mitutoyo-01a")
	if devices, err := pairing.In(station.dir).Devices(); err != nil || len(devices) != 1 {
		t.Errorf("paired tablets: %+v, %v", devices, err)
	}
	if _, err := account.NewStore(hub.openLogbook()).SignIn(t.Context(), "Suzuki", "only for this test", "127.0.0.1"); err != nil {
		t.Errorf("the supervisor cannot sign in: %v", err)
	}

	// The two still know each other's keys, and work goes on.
	station.say(0, "job step R-1 1 --by Ito")
	file := filepath.Join(t.TempDir(), "station.sync")
	station.want(0, "sync", "--to-file", file)
	hub.want(0, "hub", "receive", file)
	if got := hub.show(exitIncomplete, "R-1"); got.Status != job.StatusOpen {
		t.Errorf("at the hub, the order is %s", got.Status)
	}
}

// The expected values are what the release that wrote the folders prints for them.
func TestJobsOfTheFirstFormatKeepTheirVerdictStatusAndHash(t *testing.T) {
	none := strings.Repeat("0", 64)
	for _, folder := range []string{"format-1/station", "format-1/hub"} {
		a := storedFolder(t, folder)
		for tag, want := range map[string]string{
			"P-101": "pass approved false 1763d2a489df7b99eddc071d8ed68bdbe924f5e6208f8969d545db50ff51ec62",
			"F-1":   "fail rejected false ecbaebe7e2671c168bafb3f05ea9b0a955179afb0bd78c8eb2a74868f1ca932b",
			"R-1":   "incomplete planned false " + none,
			"R-2":   "incomplete withdrawn false " + none,
		} {
			j := decode[job.Public](t, a.runWithInput("", "job", "show", tag, "--json").stdout)
			if got := fmt.Sprintf("%s %s %t %s", j.Verdict, j.Status, j.CleanPass, j.Head); got != want {
				t.Errorf("%s, %s: got %s, want %s", folder, tag, got, want)
			}
		}
	}
}

func (a tool) wantPhoto(tag string) {
	book := a.openLogbook()
	j, err := store.New(book).Find(a.t.Context(), tag)
	if err != nil {
		a.t.Fatal(err)
	}
	photo, err := logbook.Get(a.t.Context(), book, func(tx *logbook.Tx) ([]byte, error) { return tx.Attachment(j.Notes[0].Photos[0].Hash) })
	if _, undecoded := png.Decode(bytes.NewReader(photo)); err != nil || undecoded != nil {
		a.t.Errorf("the photo: %v, %v", err, undecoded)
	}
}
