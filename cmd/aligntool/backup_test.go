package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"aligntool/internal/account"
)

func TestABackupHoldsTheSettings(t *testing.T) {
	station, restored := newTool(t), newTool(t)
	station.appendNote("one")
	needed := map[string]bool{
		"site.toml": true, "Plant.TOML.txt": true, "font.ttf": true, "protocols/own.toml": true, "mappings/cmms.json": true,
		"tablets/device-1.json": false, "monday.db": false, "P-101.pdf": false,
	}
	folder := fstest.MapFS{"instruments.toml": {Data: []byte("older")}}
	for name := range needed {
		folder[name] = &fstest.MapFile{Data: []byte("# " + name)}
	}
	if err := os.CopyFS(station.dir, folder); err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(restored.dir, fstest.MapFS{"instruments.toml": {Data: []byte("newer")}}); err != nil {
		t.Fatal(err)
	}
	backup := filepath.Join(t.TempDir(), "backup.db")
	station.want(0, "backup", backup)
	mustContain(t, restored.want(0, "restore", backup).stdout, "1 entry", "not replaced: instruments.toml")
	for name, want := range needed {
		if data, _ := os.ReadFile(filepath.Join(restored.dir, name)); (string(data) == "# "+name) != want {
			t.Errorf("%s was restored as %q", name, data)
		}
	}
	if data, _ := os.ReadFile(filepath.Join(restored.dir, "instruments.toml")); string(data) != "newer" {
		t.Errorf("a file that was there became %q", data)
	}
}

func TestABackupOfTheFirstFormatRestores(t *testing.T) {
	a := newTool(t)
	a.want(0, "restore", filepath.Join("testdata", "format-1", "station", "logbook.db"))
	mustContain(t, a.say(0, "job list").stdout, "P-101")
}

func TestARestoredHubTrustsOnlyThoseConfirmed(t *testing.T) {
	const password = "a long enough password"
	lost, hub, kept, stolen, late := newTool(t), newTool(t), newTool(t), newTool(t), newTool(t)
	kept.want(0, "join", lost.say(0, "hub enroll kept").stdout)
	stolen.want(0, "join", lost.say(0, "hub enroll stolen").stdout)
	session, err := account.NewStore(lost.openLogbook()).SetUp(t.Context(), "Suzuki", password)
	if err != nil {
		t.Fatal(err)
	}
	backup, file := filepath.Join(t.TempDir(), "backup.db"), filepath.Join(t.TempDir(), "file")
	lost.want(0, "backup", backup)
	lost.say(0, "hub revoke stolen")
	late.want(0, "join", lost.say(0, "hub enroll late").stdout)

	mustContain(t, hub.want(0, "restore", backup).stdout, "until confirmed: kept, stolen, Suzuki")
	accounts := account.NewStore(hub.openLogbook())
	if _, err := accounts.Session(t.Context(), session); !errors.Is(err, account.ErrSignedOut) {
		t.Errorf("a session from before the restore gave %v", err)
	}
	if _, err := accounts.SignIn(t.Context(), "Suzuki", password, ""); !errors.Is(err, account.ErrUnconfirmed) {
		t.Errorf("signing in gave %v", err)
	}
	receive := func(code exitCode, station tool) outcome {
		station.want(0, "sync", "--to-file", file)
		return hub.want(code, "hub", "receive", file)
	}
	mustContain(t, receive(exitError, late).stderr, "hub confirm")
	hub.say(exitError, "hub confirm kept nobody")
	receive(exitError, kept)
	mustContain(t, hub.say(0, "hub confirm KEPT late suzuki").stdout, "until confirmed: stolen\n")
	receive(0, kept)
	receive(0, late)
	receive(exitError, stolen)
	if _, err := accounts.SignIn(t.Context(), "Suzuki", password, ""); err != nil {
		t.Error(err)
	}
}
