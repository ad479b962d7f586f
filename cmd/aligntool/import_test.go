package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestImportAndExport(t *testing.T) {
	type row struct {
		ID, Tag, Part, Verdict, Status string
		Already                        bool
	}
	a, folder := newTool(t), t.TempDir()
	csv, xlsx, out := filepath.Join(folder, "a.csv"), filepath.Join(folder, "a.xlsx"), filepath.Join(folder, "out.json")
	a.want(0, "import", "--sample", csv)
	a.want(0, "import", "--sample", xlsx, "--lang", "ja")
	mustContain(t, a.want(exitError, "import", "--template", csv).stderr, "exists already")

	mustContain(t, a.want(0, "import", csv, "--dry-run").stdout, "7 to add", "Row 3, P-102: C1 (parallel offset) is 0.080 mm")
	if left, err := os.ReadDir(a.dir); err != nil || len(left) > 0 {
		t.Errorf("a dry run left %v, %v", left, err)
	}
	first := decode[[]row](t, a.want(0, "import", csv, "--json").stdout)
	if want := (row{first[1].ID, "P-102", "SPCL 180×140", "fail", "open", false}); first[1] != want || first[6].Status != "planned" {
		t.Errorf("got %+v", first)
	}
	a.want(exitFail, "job", "show", first[1].ID)
	mustContain(t, a.want(0, "import", xlsx, "--dry-run").stdout, "0 to add, 7 there already")
	mustContain(t, a.want(0, "import", xlsx).stdout, "0 added, 7 there already")

	a.want(0, "export", "-o", out, "--verdict", "fail")
	saved, err := os.ReadFile(out)
	if got := decode[[]row](t, string(saved)); err != nil || !slices.Equal(got, first[1:2]) {
		t.Errorf("got %+v, %v", got, err)
	}
	mustContain(t, a.want(exitError, "export", "-o", filepath.Join(folder, "out.pdf")).stderr, ".csv, .xlsx or .json")
}

func TestImportNamesTheFlagThatSettlesAFault(t *testing.T) {
	a, path := newTool(t), filepath.Join(t.TempDir(), "a.csv")
	if err := os.WriteFile(path, []byte("tag,part,rpm,date,colour\nP-1,OTHER,900,01/02/2026,red\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	mustContain(t, a.want(exitError, "import", path).stderr, "nothing was imported", "row 2, column D (date)", "--dates dmy|mdy|ymd")
	got := a.want(0, "import", path, "--dates", "dmy")
	if !strings.Contains(got.stdout, "2026-02-01") || !strings.Contains(got.stderr, "Column E (colour) is not known") {
		t.Errorf("got %+v", got)
	}
}

func TestImportByAMappingAndCancel(t *testing.T) {
	a, folder := newTool(t), t.TempDir()
	path, mapping := filepath.Join(folder, "werk.csv"), filepath.Join(folder, "werk.toml")
	for name, content := range map[string]string{
		path:    "Aggregat;Kupplung;Radial\nK-1;SPCL 180x140;0,4\n",
		mapping: "rpm = 1480\n[columns]\nAggregat = 'tag'\nKupplung = 'part'\nRadial = 'rim_tir'\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	mustContain(t, a.want(exitError, "import", path).stderr, "--mapping")
	mustContain(t, a.want(exitError, "import", path, "--mapping", "none").stderr, "no mapping is saved")
	mustContain(t, a.want(0, "import", path, "--mapping", mapping).stdout, "FAIL", "1 added")
	mustContain(t, a.want(exitError, "import", path, "--cancel").stderr, "--reason")
	mustContain(t, a.want(0, "import", path, "--cancel", "--reason", "wrong speed").stdout, "Jobs cancelled: 1")
	mustContain(t, a.want(0, "import", path, "--mapping", mapping).stdout, "1 added")
}
