package main

import (
	"fmt"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"aligntool/internal/lang"
)

const root = "../../.."

var (
	verb        = regexp.MustCompile(`%[-+#0-9.]*(?:\[(\d+)\])?([a-zA-Z%])`)
	placeholder = regexp.MustCompile(`\{[a-z]+\}`)
)

// slots lists what a message takes: each argument's number and verb, and each {name}.
func slots(message string) []string {
	found := placeholder.FindAllString(message, -1)
	next := 1
	for _, match := range verb.FindAllStringSubmatch(message, -1) {
		if match[2] == "%" {
			continue
		}
		if match[1] != "" {
			next, _ = strconv.Atoi(match[1])
		}
		letter := match[2]
		if letter == "w" {
			letter = "s"
		}
		found = append(found, fmt.Sprint(next, letter))
		next++
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func problems(used messages, translations map[lang.ID]string) (found []string) {
	for _, id := range slices.Sorted(maps.Keys(used)) {
		switch translation := translations[id]; {
		case translation == "":
			found = append(found, fmt.Sprintf("missing: %q", id))
		case !slices.Equal(slots(string(id)), slots(translation)):
			found = append(found, fmt.Sprintf("mismatched: %q", id))
		}
	}
	for _, id := range slices.Sorted(maps.Keys(translations)) {
		if used[id] == nil {
			found = append(found, fmt.Sprintf("unused: %q", id))
		}
	}
	return found
}

func TestCataloguesMatchTheSource(t *testing.T) {
	used, err := findMessages(os.DirFS(root))
	if err != nil {
		t.Fatal(err)
	}
	files := catalogueFiles(root)
	if len(files) == 0 {
		t.Fatal("there is no catalogue")
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, problem := range problems(used, lang.ParseCatalogue(data)) {
			t.Errorf("%s: %s", path.Base(file), problem)
		}
	}
	if t.Failed() {
		t.Log(`Run "go generate ./internal/lang", then translate what is new.`)
	}
}

func TestProblemsAreFound(t *testing.T) {
	used, err := findMessages(fstest.MapFS{
		"internal/a/a.go":    {Data: []byte(`package a; func say(n int, id lang.ID) {}; func f() { say(1, "%s of %d"); say(2, "new") }`)},
		"internal/a/a.html":  {Data: []byte(`{{t "verb|Sign"}} {{t "%d of %s" 1 "x"}}`)},
		"internal/a/a.js":    {Data: []byte(`kit.t("Saved"); text.split("x")`)},
		"configs/steps.toml": {Data: []byte(`title = { en = "Gap {gap}" }`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	translations := lang.ParseCatalogue([]byte(catalogue("de", used, map[lang.ID]string{
		"%s of %d": "%d von %s", "%d of %s": `"%[2]s": %[1]d`, "verb|Sign": "Signieren", "Saved": "Gesichert", "Gap {gap}": "Spalt",
	})))
	translations["old"] = "alt"
	want := []string{`mismatched: "%s of %d"`, `mismatched: "Gap {gap}"`, `missing: "new"`, `unused: "old"`}
	if got := problems(used, translations); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Kana mark Japanese sentences. The files that may hold some read Japanese input, or break its lines.
func TestJapaneseIsOnlyInTheCatalogue(t *testing.T) {
	readers := []string{"internal/catalog/notation.go", "internal/report/document/wrap.go", "internal/textfile/guess.go"}
	kana := regexp.MustCompile(`[\p{Hiragana}\p{Katakana}]`)
	err := eachSource(os.DirFS(root), func(name, source string) error {
		mayHold := path.Ext(name) == ".toml" || path.Dir(name) == "internal/sheet" || path.Dir(name) == "internal/units" || slices.Contains(readers, name)
		if !mayHold && kana.MatchString(source) {
			t.Errorf("%s holds Japanese: write English there, and translate it in ja.po", name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestJapaneseKeepsToTheGlossary(t *testing.T) {
	glossary, err := os.ReadFile(root + "/docs/glossary.md")
	if err != nil {
		t.Fatal(err)
	}
	japanese, err := os.ReadFile(root + "/internal/lang/locales/ja.po")
	if err != nil {
		t.Fatal(err)
	}
	rows := regexp.MustCompile(`(?m)^\| .* \| (\S+) \| ([^\x00-\x7f]+) \|$`).FindAllStringSubmatch(string(glossary), -1)
	if len(rows) == 0 {
		t.Fatal("the glossary names no word to avoid")
	}
	for id, translation := range lang.ParseCatalogue(japanese) {
		for _, row := range rows {
			if strings.Contains(translation, row[2]) {
				t.Errorf("%q: write %s, not %s", id, row[1], row[2])
			}
		}
	}
}
