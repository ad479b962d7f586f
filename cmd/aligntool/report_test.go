package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"aligntool/internal/report/reporttest"
)

func TestTheHubPrintsAHashThatBothSidesConfirm(t *testing.T) {
	hub, station, out := newTool(t), newTool(t), t.TempDir()
	station.want(0, "join", hub.want(0, "hub", "enroll", "van").stdout)
	station.say(0, "job new P-101 --part SPCL180x140 --rpm 1750 --by 𠮷田")
	station.say(0, "measure P-101 rim --values 0,0.06,0.12,0.06")
	station.want(0, "sync", "--to-file", filepath.Join(out, "van.sync"))
	hub.want(0, "hub", "receive", filepath.Join(out, "van.sync"), "--receipt", filepath.Join(out, "van.receipt"))

	path := filepath.Join(out, "成績書.PDF")
	got := hub.want(0, "report", "p-101", "-o", path, "--paper", "Letter", "--unit", "mil", "--json")
	mustContain(t, got.stderr, "U+20BB7")
	if result := decode[printedCertificate](t, got.stdout); result.Passed || result.Stamp != "INCOMPLETE / NOT SIGNED" {
		t.Errorf("got %+v", result)
	}
	pdf, err := os.ReadFile(path)
	reporttest.Must(t, err)
	mustContain(t, string(pdf), "%PDF-", "612.00 792.00")
	text := reporttest.ReadPDF(t, pdf, "-raw")
	mustContain(t, text, "2.36 mil", "at station van")
	command := strings.Fields(regexp.MustCompile(`verify( [0-9a-f]{8}){8}`).FindString(text))
	for _, side := range []tool{hub, station} {
		mustContain(t, side.want(0, command...).stdout, "job.reading")
	}
}

func TestReportLeavesAFileAloneOnAMistake(t *testing.T) {
	station, out := newTool(t), t.TempDir()
	station.say(0, "job new P-101 --part SPCL180x140 --rpm 1750 --by Sato")
	path := filepath.Join(out, "P-101.html")
	mustContain(t, station.want(0, "report", "P-101", "-o", path, "--lang", "ja").stdout, "表示は「未完了")
	for cause, args := range map[string][]string{
		"--output is missing": {"P-101"},
		".pdf or .html":       {"P-101", "-o", filepath.Join(out, "P-101.docx")},
		"there is no job":     {"P-102", "-o", path},
		"a4 or letter":        {"P-101", "-o", path, "--paper", "a3"},
		"--lang":              {"P-101", "-o", path, "--lang", "fr"},
		"its folder exists":   {"P-101", "-o", filepath.Join(out, "absent", "P-101.pdf")},
	} {
		mustContain(t, station.want(exitError, append([]string{"report"}, args...)...).stderr, cause)
	}
	page, err := os.ReadFile(path)
	reporttest.Must(t, err)
	mustContain(t, string(page), `<html lang="ja">`, "未署名")
	if files, _ := os.ReadDir(out); len(files) != 1 {
		t.Errorf("left behind: %v", files)
	}
}

func TestReportUsesTheSitesFont(t *testing.T) {
	station := newTool(t)
	// Of the fonts at hand, only the Go font has the private character U+F800.
	station.say(0, "job new P-101 --part SPCL180x140 --rpm 1750 --by Sato\uf800")
	report := []string{"report", "P-101", "-o", filepath.Join(t.TempDir(), "P-101.pdf")}
	put := func(name string, content []byte) {
		reporttest.Must(t, os.WriteFile(filepath.Join(station.dir, name), content, 0o600))
	}
	mustContain(t, station.want(0, report...).stderr, "U+F800", `site.toml: font = "NAME.ttf"`)

	put("site.toml", []byte("font = "))
	mustContain(t, station.want(0, report...).stderr, "U+F800", "font was not looked for", "site.toml")
	put("site.toml", []byte(`font = "../own.ttf"`))
	mustContain(t, station.want(exitError, report...).stderr, "copy the font into")
	put("site.toml", []byte(`font = "own.ttf"`))
	mustContain(t, station.want(exitError, report...).stderr, "own.ttf", "correct the name")
	put("own.ttf", []byte("not a font"))
	mustContain(t, station.want(exitError, report...).stderr, "own.ttf", "TrueType")

	put("own.ttf", goregular.TTF)
	if warnings := station.want(0, report...).stderr; warnings != "" {
		t.Errorf("with the site's font: %s", warnings)
	}
}
