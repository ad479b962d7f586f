// Package lang carries words for people, so that a message made deep in the program can be shown in
// any language. Messages are written in English. Each other language is one gettext file in locales.
package lang

//go:generate go run ./extract

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/leonelquinteros/gotext"
)

//go:embed locales/*.po
var locales embed.FS

// Code names a language, as its file in locales is named.
type Code string

// English is the language of the source. Japanese is stored and published beside it.
const (
	English  Code = "en"
	Japanese Code = "ja"
)

// catalogues holds the translations of each language, which are read when first needed.
var catalogues = findCatalogues(locales)

func findCatalogues(files fs.FS) map[Code]func() map[ID]string {
	found := map[Code]func() map[ID]string{}
	names, _ := fs.Glob(files, "locales/*.po") // The pattern is well formed.
	for _, name := range names {
		code := Code(strings.TrimSuffix(path.Base(name), ".po"))
		found[code] = sync.OnceValue(func() map[ID]string {
			data, _ := fs.ReadFile(files, name) // The file is part of the binary.
			return ParseCatalogue(data)
		})
	}
	return found
}

// ParseCatalogue returns every message of a gettext file, with "" for one that is not translated yet.
func ParseCatalogue(data []byte) map[ID]string {
	file := gotext.NewPo()
	file.Parse(data)
	messages := map[ID]string{}
	add := func(prefix string, translations map[string]*gotext.Translation) {
		for english, translation := range translations {
			if english != "" {
				messages[ID(prefix+english)] = translation.Trs[0]
			}
		}
	}
	add("", file.GetDomain().GetTranslations())
	for context, translations := range file.GetDomain().GetCtxTranslations() {
		add(context+contextMark, translations)
	}
	return messages
}

// Languages lists English and then every language that has a catalogue.
func Languages() []Code {
	var codes []Code
	for code := range catalogues {
		codes = append(codes, code)
	}
	slices.Sort(codes)
	return slices.Insert(codes, 0, English)
}

// Name returns what the language's own speakers call it.
func (c Code) Name() string { return T("name of this language|English").In(c) }

// aliases are other names that people write for a language.
var aliases = map[string]Code{"english": English, "japanese": Japanese, "jp": Japanese}

// Parse reads a language's code or name, such as "ja" or "en-GB". The error lists the languages.
func Parse(name string) (Code, error) {
	primary, _, _ := strings.Cut(strings.ReplaceAll(strings.TrimSpace(name), "_", "-"), "-")
	primary = strings.ToLower(primary)
	if code, ok := aliases[primary]; ok {
		return code, nil
	}
	if slices.Contains(Languages(), Code(primary)) {
		return Code(primary), nil
	}
	for _, code := range Languages() {
		if primary != "" && strings.EqualFold(code.Name(), primary) {
			return code, nil
		}
	}
	return "", unknownLanguage(name)
}

// unknownLanguage is the error for a name that [Parse] does not know.
type unknownLanguage string

func (e unknownLanguage) Error() string { return e.Text().EN }

func (e unknownLanguage) Text() Text {
	var codes []string
	for _, code := range Languages() {
		codes = append(codes, string(code))
	}
	return F("unknown language %q: use %s", string(e), Or(codes...))
}

// ID is a message as the source writes it: its English words, after a context and "|" where the same
// words need two translations. A literal is found for the catalogues wherever a function takes an ID.
type ID string

const contextMark = "|"

// Split returns the message's context, which is usually empty, and its English words.
func (id ID) Split() (context, english string) {
	context, english, found := strings.Cut(string(id), contextMark)
	if !found || context == "" || strings.HasSuffix(context, " ") || strings.Trim(context, "abcdefghijklmnopqrstuvwxyz ") != "" {
		return "", string(id)
	}
	return context, english
}

// in returns the message in one language, or in English if it has no translation.
func (id ID) in(code Code) string {
	if load, ok := catalogues[code]; ok {
		if translation := load()[id]; translation != "" {
			return translation
		}
	}
	_, english := id.Split()
	return english
}
