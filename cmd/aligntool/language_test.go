package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// spread is a day's commands in their order, mistakes included. DIR stands for a scratch folder.
var spread = []string{
	"--version", "chekc", "check --jsno", "check --json=maybe", "check --rpm", "check SPCL180x140", "key", "key 1 2",
	"check SPCL180x140 --rpm 1 --rpm 2", "check SPCL180x140 --rpm fast", "check NOPE --rpm 1750",
	"check SPCL180x140 --rpm 1750 --rim 0.05 --face 0.04", "check FCL200 --rpm 1750 --rim 0,0.2,0.4,0.2 --face 0.3",
	"check FCL200 --rpm 1750 --face 0.1 --gap 0.1",
	"parts", "parts SPCL", "parts SPCL180x140", "parts FCL200 --rpm 1750 --unit mil", "parts SCE200-50x80",
	"bolts SPCL180x140 --steps", "bolts SCE200-50x80", "bolts FCL200",
	"solve", "solve --soft-foot 0.02,0.12,0,0.03", "solve --soft-foot-limit 1",
	"solve --rim 0,0.2,0.4,0.2 --face 0,0.1,0.1,0 --diameter 150 --front 200 --rear 600 --cold-vertical-offset 0.1",
	"solve --rim 0,0.2,0.9,0.2 --face 0,0.1,0.1,0 --diameter 150 --front 200",
	"solve --face 0,0.1,0.1,0 --diameter 150 --bolt-circle 400 --bolts 4 --rim 0,0.2,0.4,0.2 --front 100",
	"select SPCL --power 15 --rpm 1750 --factor 1.5 --shafts 42,35 --spacer 140",
	"clamp RfN8006-70x79 --torque 2000 --bolt M10-10.9 --hub-yield 220",
	"fit 42H7/k6", "fit 42H7 --measured 42.012 --measured 42.1", "key 42",
	"job show P-101", "job list", "sync",
	"job new P-101 --part SPCL180x140 --rpm 1750 --by Sato --diameter 150 --front 200 --rear 600",
	"job step P-101 1", "measure P-101 rim", "measure P-101 rim --values 0.1 --settle",
	"measure P-101 rim --values 0,0.2,0.4,0.2", "measure P-101 face --values 0,0.1,0.1,0",
	"job move P-101 --front-up 0.1", "measure P-101 rim --values 0.02", "job void P-101 rim --reason 誤り",
	"job bolts P-101", "job bolt P-101 --undo", "job bolt P-101 --timeout 1s", "job sign P-101",
	"job sign P-101 --deviation 急ぎ", "job note P-101 メモ", "job show P-101", "job log P-101", "job list",
	"job list --status odd", "job nuts P-101 many", "verify", "backup DIR/copy.db", "export -o DIR/jobs.csv",
	"report P-101 -o DIR/report.html", "import DIR/none.csv", "restore DIR/none.db", "hub stations", "incidents",
	"instrument list", "instrument remove dial", "tablet list", "tablet pair", "sync --from-file DIR/none",
	"completion ksh",
}

var (
	// untranslated matches what is English in every language: a command to type, the keywords
	// that a flag takes, and the title of a cited document.
	untranslated = regexp.MustCompile(`'aligntool [^']*'|aligntool [a-z].*|\[planned .*\]|` +
		`(\[\d+\]|出典:) (SNS|NBK|Sanki|General table: Prüftechnik) .*`)
	englishWords = regexp.MustCompile(`(?m)(^|\s)[A-Za-z][a-z]+,? [a-z]{2,}\b|\b(PASS|FAIL|INCOMPLETE|WARNING)\b`)
	japanese     = regexp.MustCompile(`[\p{Hiragana}\p{Katakana}\p{Han}]`)
)

func TestJapaneseLeavesNoEnglishSentence(t *testing.T) {
	a, dir := newTool(t), t.TempDir()
	for _, command := range spread {
		args := strings.Fields(command)
		for i, arg := range args {
			if name, ok := strings.CutPrefix(arg, "DIR/"); ok {
				args[i] = filepath.Join(dir, name)
			}
		}
		got := a.runWithInput("", append([]string{"--lang", "ja"}, args...)...)
		printed := got.stdout + got.stderr
		if !japanese.MatchString(printed) {
			t.Errorf("%s printed no Japanese:\n%s", command, printed)
		}
		for line := range strings.Lines(untranslated.ReplaceAllString(printed, "")) {
			if englishWords.MatchString(line) {
				t.Errorf("%s printed English: %s", command, line)
			}
		}
	}
}

func TestOnlyTheFlagChoosesTheLanguage(t *testing.T) {
	t.Setenv("LC_ALL", "ja_JP.UTF-8")
	t.Setenv("LANG", "ja_JP.UTF-8")
	a := newTool(t)
	mustContain(t, a.want(0, "job", "list").stdout, "No jobs.")
	mustContain(t, a.want(0, "job", "--lang=ja", "list").stdout, "作業はありません。")
	mustContain(t, a.want(0, "job", "list", "--lang", "ja").stdout, "作業はありません。")
	mustContain(t, a.want(exitError, "job", "list", "--lang", "xx").stderr, `--lang: unknown language "xx"`)
}

func TestJSONIsTheSameInEveryLanguage(t *testing.T) {
	a := newTool(t)
	a.want(0, "job", "new", "P-101", "--part", "SPCL180x140", "--rpm", "1750", "--by", "Sato")
	for _, command := range []string{
		"job show P-101", "job log P-101", "job bolts P-101", "parts FCL200 --rpm 1750", "fit 42H7/k6",
		"check SPCL180x140 --rpm 1750 --rim 0.05", "solve --rim 0,0.2,0.9,0.2 --face 0,0.1,0.1,0 --diameter 150",
	} {
		english := a.runWithInput("", strings.Fields(command+" --json")...)
		other := a.runWithInput("", strings.Fields(command+" --json --lang ja")...)
		if english.stdout == "" || other.stdout != english.stdout || other.code != english.code {
			t.Errorf("%s gave %+v in English, and %+v in Japanese", command, english, other)
		}
	}
}

func TestColumnsLineUpWithWideCharacters(t *testing.T) {
	var printed strings.Builder
	out := &printer{w: &printed}
	out.table([][]string{{"判定", "a"}, {"ID", "b"}})
	if want := "判定  a\nID    b\n"; printed.String() != want {
		t.Errorf("got %q, want %q", printed.String(), want)
	}
}
