package hub

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"net"
	"net/http"
	"os/exec"
	"strings"
	"testing"
	"time"

	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/sync/mosquittotest"
	"aligntool/internal/sync/mqtt"
)

func TestAStationIsEnrolledAndRevokedFromThePage(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), vanIn(t, t.TempDir())
	invitation := p.post("/stations", "do", "enrol", "name", "2 号車")
	invitation.find(`(<svg class="qr")`)
	check(sync.Join(t.Context(), v.book, invitation.find(`class="secret"><code>([^<]*)`), sync.Broker{}))
	v.book.Clock = func() time.Time { return time.Now().Add(48 * time.Hour) }
	j := v.open(pump("P-101"))
	v.sync()
	login := p.get("/stations").has(ok, "2 号車", "Wrong clock").field("login")
	p.get("/jobs/"+j.ID).has(ok, "clock has been wrong")

	p.get("/").has(ok, "0 Silent stations")
	check(o.book.Write(t.Context(), func(tx *logbook.Tx) error {
		_, err := tx.SQL().Exec(`UPDATE enrolments SET enrolled_ms = ?1, heard_ms = ?1`, time.Now().Add(-73*time.Hour).UnixMilli())
		return err
	}))
	p.get("/").has(ok, "1 Silent stations", "Last heard 3 days ago")

	p.post("/stations", "do", "revoke", "login", login, "name", "2 号車").has(ok, "Revoke 2 号車?")
	v.sync()
	p.post("/stations", "do", "revoke", "login", login, "sure", "yes").has(ok, "Revoked")
	if _, err := sync.NewStation(v.book, mqtt.Transport{}).Sync(t.Context()); err == nil {
		t.Error("a revoked station synced")
	}
	p.get("/").has(ok, "0 Silent stations", "Revoked login")
}

func TestASignedFileComesInAndItsReceiptCarriesTheDecision(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), o.van("Van 1")
	j := v.open(pump("P-101"), v.readings(bad)...)
	var file bytes.Buffer
	must(sync.WriteFile(t.Context(), v.book, &file, false))
	p.upload("/receive", "cut", file.Bytes()[:file.Len()-1]).has(http.StatusBadRequest, "refused")
	p.post("/receive").has(http.StatusBadRequest, "No file arrived")
	p.upload("/receive", "whole", file.Bytes()).has(ok, "Received 3 entries from Van 1")

	p.post("/jobs/"+j.ID, "decision", "reject", "head", j.Head.String(), "comment", "Shim it").has(ok)
	must(sync.ReadReceipt(t.Context(), v.book, strings.NewReader(p.get(p.get("/stations").find(`href="(/receipt[^"]*)"`)).body)))
	if got := must(v.jobs.Get(t.Context(), j.ID)).Status; got != job.StatusRejected {
		t.Errorf("the station has the job as %s", got)
	}
}

func TestAPlantSystemReadsRetainedResults(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	p, v := o.supervisor(), o.van("Van 1")
	login := p.post("/stations", "do", "reader", "name", "SCADA")
	host, port, _ := net.SplitHostPort(strings.TrimPrefix(o.server.Brokers[0], "tcp://"))
	type document struct {
		Format               int
		Tag, Status, Verdict string
		Station              string `json:"station_name"`
		Clean                bool   `json:"clean_pass"`
	}
	await := func(want document, flags ...string) {
		t.Helper()
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		sub := exec.CommandContext(ctx, mosquittotest.Program(t, "mosquitto_sub"), append(flags, "-h", host, "-p", port,
			"-u", login.find(`id="user">([^<]*)`), "-P", login.find(`id="password">([^<]*)`), "-t", login.find(`id="topic">([^<]*)`))...)
		lines := bufio.NewScanner(must(sub.StdoutPipe()))
		check(sub.Start())
		defer func() { cancel(); _ = sub.Wait() }()
		var got document
		for got != want && lines.Scan() {
			check(json.Unmarshal(lines.Bytes(), &got))
		}
		if got != want {
			t.Fatalf("mosquitto_sub last printed %+v, want %+v", got, want)
		}
	}
	j := v.passed(pump("P-101"))
	v.sync()
	await(document{1, "P-101", "open", "pass", "Van 1", false})
	j = v.do(j, &job.Sign{})
	v.sync()
	p.post("/jobs/"+j.ID, "decision", "approve", "head", j.Head.String()).has(ok)
	await(document{1, "P-101", "approved", "pass", "Van 1", true})
	await(document{1, "P-101", "approved", "pass", "Van 1", true}, "--retained-only")
}
