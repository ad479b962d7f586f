package lang

import (
	"encoding/json"
	"slices"
	"testing"
	"testing/fstest"
)

func TestALanguageIsOneFile(t *testing.T) {
	builtIn := catalogues
	t.Cleanup(func() { catalogues = builtIn })
	catalogues = findCatalogues(fstest.MapFS{"locales/de.po": {Data: []byte(`
msgctxt "name of this language"
msgid "English"
msgstr "Deutsch"

msgid "rim"
msgstr "Umfang"

#, c-format
msgid "%s at %d"
msgstr ""
"bei %[2]d: "
"%[1]s"

msgid "face"
msgstr ""
`)}})
	if got := Languages(); !slices.Equal(got, []Code{"en", "de"}) {
		t.Errorf("languages %v", got)
	}
	for _, name := range []string{"de", "de_AT", "Deutsch"} {
		if code, err := Parse(name); code != "de" {
			t.Errorf("Parse(%q) = %q, %v", name, code, err)
		}
	}
	var stored Text
	if err := json.Unmarshal([]byte(`{"en":"rim","ja":"外周"}`), &stored); err != nil {
		t.Fatal(err)
	}
	got := List([]Text{F("%s at %d", T("rim"), 3), T("face"), Verbatim("rim"), stored}).In("de")
	if want := "bei 3: Umfang, face, rim, Umfang"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestStoredTextsKeepEnglishAndJapanese(t *testing.T) {
	for want, text := range map[string]Text{
		`{"en":"rim","ja":"外周"}`:        T("rim"),
		`{"en":"rim"}`:                  Verbatim("rim"),
		`{"en":"rim","ja":"as it was"}`: {EN: "rim", OwnJA: "as it was"},
		`{"en":""}`:                     {},
	} {
		var again Text
		if err := json.Unmarshal([]byte(want), &again); err != nil {
			t.Fatal(err)
		}
		for _, text := range []Text{text, again} {
			if got, err := json.Marshal(text); string(got) != want {
				t.Errorf("got %s, %v, want %s", got, err, want)
			}
		}
	}
}

func TestPrintable(t *testing.T) {
	for in, want := range map[string]string{
		"P-101　ポンプ":     "P-101　ポンプ",
		"a\x1b[2Jb\n\t": `a\x1b[2Jb\n\t`,
		"\u202eLIAF":    `\u202eLIAF`,
	} {
		if got := Printable(in); got != want {
			t.Errorf("Printable(%q) = %q, want %q", in, got, want)
		}
	}
}
