package hub

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"aligntool/internal/account"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
)

const ok = http.StatusOK

// tags are the machines that a list shows, in order.
func (a answer) tags() string {
	var tags []string
	for _, match := range regexp.MustCompile(`<td><a href="/jobs/[^"]*"><span>([^<]*)`).FindAllStringSubmatch(a.body, -1) {
		tags = append(tags, answer{body: match[1]}.text())
	}
	return strings.Join(tags, ", ")
}

func TestAWeeksWork(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	w, p := o.week(), o.signedIn("Ana", account.ReadOnly)
	page := func(j *job.Job) answer { return p.get("/jobs/" + j.ID) }

	// Only a clean pass is green, on its page and in lists.
	for j, want := range map[*job.Job]string{
		w.clean: "pass Pass", w.typed: "pass Pass", w.failed: "fail Fail", w.recheck: "incomplete Incomplete",
		w.unfinished: "warn In limits, unfinished", w.unsigned: "warn In limits, unsigned", w.deviating: "warn In limits, with a deviation",
		w.uncalibrated: "warn In limits, with warnings", w.simulated: "simulated In limits, simulated",
	} {
		own, row := page(j).has(ok, "The chain verifies").lacks("To reject"), p.get("/jobs?tag="+url.QueryEscape(j.Tag))
		if got := own.find(`banner headline (\w+)`) + " " + own.find(`verdict-words">([^<]*)`); got != want {
			t.Errorf("the page of %s: %q, want %q", j.Tag, got, want)
		}
		if got := row.find(`<span class="mark (\w+)`) + " " + row.find(`<span class="mark .*?</svg>([^<]*)`); got != want {
			t.Errorf("the row of %s: %q, want %q", j.Tag, got, want)
		}
	}

	p.get("/").has(ok, "6 Awaiting review", "2 Failed", "2 Deviations", "1 Overdue re-checks", "1 Measured out of calibration", "2 Two histories",
		"1 Overdue calibrations", "old dial B-22 Van 1", "Restored or copied station", "<b>P-104</b>").lacks("Nothing needs you")
	page(w.clean).has(ok, "As found", "As left", "instrument: rim A-1041", "Guard refitted", "Van 1").lacks("Typed", "Simulated", "Voided or")
	page(w.typed).has(ok, "Typed", "passed without a move (the bracket was loose)", "Voided by 山田: slipped a digit", "0.000, 0.400, 0.520, 0.120 mm Replaced by a later reading")
	page(w.deviating).has(ok, "One shim is brass")
	page(w.recheck).has(ok, "The re-check of the bolts was due by")
	if got := p.get(page(w.clean).find(`<img src="(/jobs/[^"]*)"`)); got.body != string(photo()) || got.header.Get("Content-Type") != "image/png" {
		t.Errorf("the photo came as %s, %d bytes", got.header.Get("Content-Type"), len(got.body))
	}
	p.get(page(w.forked).has(ok, "History 1 (shown here)").find(`href="(/jobs/\w+~\w+)"`)).has(ok, "History 2 (shown here)", "In limits, with warnings")

	machine := p.get(page(w.clean).find(`href="(/machine[^"]*)"`)).has(ok, "as found")
	if got := machine.tags(); got != "P-101, P-101, P-101" {
		t.Errorf("the machine's jobs: %s", got)
	}
	for query, want := range map[string]string{
		"q=山田&status=signed&verdict=pass": "P-108, P-107, P-106", "q=四日": "送風機 F-1", "part=spc03": "送風機 F-1", "site=NAGOYA&queue=deviation": "P-105",
		"person=ｓａｔｏ&verdict=fail&tag=104": "<b>P-104</b>", "to=2000-01-01": "", "q=%25": "", "station=another": "",
	} {
		if got := p.get("/jobs?" + must(url.ParseQuery(query)).Encode()).has(ok).tags(); got != want {
			t.Errorf("%s: got %q, want %q", query, got, want)
		}
	}
	for query, cause := range map[string]string{"verdict=passed": "not a filter", "from=31.3.2026": "not a date", "from=2026-02-01&to=2026-01-01": "swap"} {
		p.get("/jobs?"+query).has(http.StatusBadRequest, cause).lacks("No job matches")
	}
	p.get("/jobs/nothing").has(http.StatusNotFound)
}

func TestAListGoesOnWhereItsPageEnded(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p := o.supervisor()
	check(o.jobs.Write(t.Context(), func(b *store.Batch) error {
		for _, tag := range append([]string{"P-oldest", "other"}, strings.Fields(strings.Repeat("P-1 ", jobsPerPage))...) {
			must(b.Create(store.Actor{By: "Sato"}, pump(tag)))
		}
		return nil
	}))
	if got := p.get(p.get("/jobs?tag=p-").lacks("oldest").find(`href="([^"]*)" rel="next"`)).lacks("Older").tags(); got != "P-oldest" {
		t.Errorf("the second page: %s", got)
	}
}

func TestADecisionIsAboutTheStateThatWasShown(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), o.van("Van 1")
	j := v.signed(pump("P-101"))
	v.sync()
	path := "/jobs/" + j.ID
	shown := p.get(path)
	v.do(j, &job.Note{Text: "A bolt is cracked"}, &job.Sign{})
	v.sync()
	shown = p.post(path, "decision", "approve", "head", shown.field("head"), "comment", "well done").
		has(http.StatusConflict, "has changed since", "A bolt is cracked", "well done")

	reject := []string{"decision", "reject", "head", shown.field("head"), "key", shown.field("key")}
	p.post(path, reject...).has(http.StatusBadRequest, "comment is missing")
	for range 2 {
		p.post(path, append(reject, "comment", "Replace it")...).has(ok, "Rejected by Suzuki", "Van 1 gets this when it next connects")
	}
	v.sync()
	if got := must(v.jobs.Get(t.Context(), j.ID)); got.Status != job.StatusRejected || len(got.Decisions) != 1 || got.Decision().Comment != "Replace it" {
		t.Fatalf("at the station: %s, %+v", got.Status, got.Decisions)
	}
	p.get(path).has(ok, "Van 1 has received this")
	v.do(j, &job.Note{Text: "Replaced"}, &job.Sign{})
	v.sync()
	p.get("/").has(ok, "1 Awaiting review")
	p.post(path, "decision", "approve", "head", p.get(path).has(ok, "no longer holds").field("head")).has(ok, "Approved by Suzuki")
	p.get("/").has(ok, "Nothing needs you")
}

func TestAnAlteredRecordCannotBeApproved(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), o.van("Van 1")
	j := v.signed(pump("P-101"))
	v.sync()
	check(o.book.Write(t.Context(), func(tx *logbook.Tx) error {
		_, err := tx.SQL().Exec(`DROP TRIGGER entries_hold; UPDATE entries SET author = 'Ito' WHERE kind = 'job.move'`)
		return err
	}))
	shown := p.get("/jobs/"+j.ID).has(ok, "The record does not verify", "the entry was altered").lacks("The chain verifies")
	p.post("/jobs/"+j.ID, "decision", "approve", "head", shown.field("head")).has(http.StatusConflict, "cannot be approved")
}

func TestAWorkOrderReachesItsStation(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), o.van("Van 1")
	p.get("/order").has(ok, "No station has joined")
	v.sync()
	form := []string{"station", v.book.Station(), "key", p.get("/order").field("key"), "tag", "P-7", "part", "spcl180x140", "rpm", "１７５０",
		"clamps", "SCD 50\r\n", "hold-down-count", "4", "hold-down-torque", "85", "note", "After the shutdown"}
	for _, fault := range [][]string{{"part", "SPCL 181", "nknown part"}, {"rpm", "", "speed is missing"}, {"station", "another", "Choose a station"}, {"hold-down-count", "four", "whole number"}} {
		p.post("/order", append(form, fault[0], fault[1])...).has(http.StatusBadRequest, fault[2], "After the shutdown")
	}
	for range 2 {
		p.post("/order", form...).has(ok, "Not started", "After the shutdown", "gets this when it next connects")
	}
	v.sync()
	got := must(v.jobs.List(t.Context(), store.Filter{Status: job.StatusPlanned}))
	if len(got) != 1 || got[0].Part != "SPCL 180×140" || got[0].RPM != 1750 || must(v.jobs.Get(t.Context(), got[0].ID)).HoldDown.Count != 4 {
		t.Fatalf("at the station: %+v", got)
	}
	p.post("/jobs/"+got[0].ID, "decision", "withdraw", "comment", "Postponed").has(ok, "Work order withdrawn by Suzuki", "gets this when it next connects")
	v.sync()
	if status := must(v.jobs.Get(t.Context(), got[0].ID)).Status; status != job.StatusWithdrawn {
		t.Errorf("the station has the order as %s", status)
	}
}
