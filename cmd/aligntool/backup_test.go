package main

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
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
